/** {@code phasetrack completion}: prints a script that completes the commands in a shell. */
package org.phasetrack.cli.completion;
