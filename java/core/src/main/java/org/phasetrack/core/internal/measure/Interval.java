package org.phasetrack.core.internal.measure;

/** The times from one to another. */
public record Interval(double start, double end) {
  public double length() {
    return end - start;
  }

  double middle() {
    return (start + end) / 2;
  }

  boolean holds(double time) {
    return time >= start && time <= end;
  }

  /** Returns the times in both. Its length is minus the gap if there are none. */
  Interval within(Interval other) {
    return new Interval(Math.max(start, other.start), Math.min(end, other.end));
  }

  Interval gapTo(Interval later) {
    return new Interval(/* start= */ end, /* end= */ later.start);
  }

  Interval widened(double margin) {
    return new Interval(start - margin, end + margin);
  }

  /** Returns the middle of one of so many equal parts. */
  double part(int index, int parts) {
    return start + length() * (index + 0.5) / parts;
  }
}
