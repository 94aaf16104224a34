package org.phasetrack.stream;

import java.time.Instant;
import java.util.Optional;

/**
 * When a sample was taken, and how the radio was tuned then.
 *
 * @param seconds since the stream's first sample, with those that are known to be lost
 * @param clock where the date came from, such as {@code tag} or {@code host}; empty with no date
 * @param tuning in Hz; NaN if it is not known
 * @param guide the Doppler table's frequency in Hz; NaN if there is none
 */
public record Moment(
    double seconds, Optional<Instant> utc, String clock, double tuning, double guide) {}
