package org.phasetrack.cli.stability;

/**
 * What is analysed, and what is known of how it was measured.
 *
 * @param nominal the oscillator's frequency in Hz, or NaN
 * @param bandwidth that of the tracker's filter in Hz, or NaN
 * @param cn0 in dB-Hz, or NaN
 */
record Subject(PhaseRecord phases, double nominal, double bandwidth, double cn0) {}
