package org.phasetrack.core;

/**
 * The latest outputs of one of a {@link Tracker}'s slots, whether or not they were written.
 *
 * @param carrier the track's number; 0 while the slot is empty
 * @param frequency in Hz
 * @param frequencyError in Hz
 * @param phase in radians, once the signal is mixed down by {@code center}
 * @param segment the slot's slips so far; phases may be subtracted only within one
 * @param rate in Hz/s
 * @param snr in dB
 * @param cn0 in dB-Hz
 * @param bandwidth the one in use, in Hz
 * @param exponent the one in use
 */
public record Slot(
    long carrier,
    boolean present,
    boolean locked,
    double frequency,
    double frequencyError,
    double phase,
    long segment,
    double rate,
    double snr,
    double cn0,
    double bandwidth,
    int exponent) {}
