package org.phasetrack.cli.track;

/**
 * What the summary and the plot read of one row, in the units of its columns.
 *
 * @param time the instant that the row describes, with the tracker's delay taken out
 * @param phase NaN if the settings give none
 * @param error one standard deviation of the frequency
 */
record TrackPoint(
    double time,
    double frequency,
    double phase,
    double rate,
    float snr,
    boolean locked,
    boolean present,
    double error,
    double cn0) {}
