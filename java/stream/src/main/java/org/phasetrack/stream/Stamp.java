package org.phasetrack.stream;

/** A time in two parts, since one double holds a Unix time only to a quarter of a microsecond. */
public record Stamp(double seconds, double fraction) {
  /** Returns the seconds from an earlier time to this one. */
  public double since(Stamp earlier) {
    return (seconds - earlier.seconds) + (fraction - earlier.fraction);
  }
}
