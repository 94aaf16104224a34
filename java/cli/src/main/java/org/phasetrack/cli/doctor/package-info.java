/**
 * {@code phasetrack doctor}: checks an installation, and says how to mend it. The resource probe.py
 * makes the checks that need GNU Radio.
 */
package org.phasetrack.cli.doctor;
