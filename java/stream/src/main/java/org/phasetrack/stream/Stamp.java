package org.phasetrack.stream;

import java.time.Instant;
import java.util.Optional;
import org.phasetrack.core.internal.text.Utc;

/** A time in two parts, since one double holds a Unix time only to a quarter of a microsecond. */
public record Stamp(double seconds, double fraction) {
  /** Returns the seconds from an earlier time to this one. */
  public double since(Stamp earlier) {
    return (seconds - earlier.seconds) + (fraction - earlier.fraction);
  }

  /** Returns it as UTC, unless its clock was never set to the date. */
  public Optional<Instant> date() {
    return Utc.of(seconds, fraction);
  }
}
