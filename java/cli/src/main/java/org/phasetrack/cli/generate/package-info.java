/** {@code phasetrack generate}: writes a test signal whose true frequency is known. */
package org.phasetrack.cli.generate;
