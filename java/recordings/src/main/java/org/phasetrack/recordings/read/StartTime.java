package org.phasetrack.recordings.read;

import java.time.Instant;
import java.util.Optional;
import org.phasetrack.core.internal.text.Utc;

/**
 * The time of a recording's first sample.
 *
 * @param clock where it came from: {@code header}, {@code gps}, {@code name} or {@code start_time}
 */
public record StartTime(Instant utc, String clock) {
  private static final Instant GPS_EPOCH = Instant.parse("1980-01-06T00:00:00Z");
  private static final double WEEK = 7 * 86400;

  /** GPS time has been this many seconds ahead of UTC since 2017, before any KiwiSDR stamped it. */
  private static final double LEAP_SECONDS = 18;

  /** A computer's clock that is further from GPS than this, in seconds, may have the wrong week. */
  private static final double MOST_ERROR = 86400;

  /** Takes the header's word, or else the name's, which also says what week a GPS time is in. */
  static Optional<StartTime> of(Container container, FileName name) {
    Optional<StartTime> stated = container.startTime().map(time -> new StartTime(time, "header"));
    return stated.or(() -> name.startTime().map(time -> named(time, container)));
  }

  private static StartTime named(Instant time, Container container) {
    double gps = Utc.between(GPS_EPOCH, time) + LEAP_SECONDS;
    double second = container.secondOfGpsWeek().orElse(Double.NaN);
    double error = Math.IEEEremainder(second - gps % WEEK, WEEK);
    return Math.abs(error) < MOST_ERROR
        ? new StartTime(Utc.plus(time, error), "gps")
        : new StartTime(time, "name");
  }
}
