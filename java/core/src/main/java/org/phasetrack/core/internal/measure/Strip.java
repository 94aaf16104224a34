package org.phasetrack.core.internal.measure;

import org.phasetrack.core.internal.reduce.Reduction;

/**
 * The narrow band of a recording that lies along a guide. The samples keep the signal's own phase,
 * so its frequency is aliased, and the guide says which alias is meant.
 *
 * @param samples divided by {@code unit}, so that their powers fit a float
 */
record Strip(Baseband samples, Course guide, Reduction reduction, double unit) {
  /** Within this share of its rate from the guide, the strip's gain is within 2 dB of 1. */
  private static final double USABLE = 0.15;

  /** Beyond this share, another line is 65 dB down or more. */
  private static final double EDGE = 0.75;

  /** Returns the gain at a distance from the guide. */
  double gain(double offset) {
    return reduction.gain(offset);
  }

  /** Returns whether a frequency is well inside the strip at a time. */
  boolean holds(double time, double frequency) {
    return reduction.factor() == 1
        || Math.abs(frequency - guide.frequency(time)) * samples.step() < USABLE;
  }

  /** Returns whether another line is in the strip at all, at a time. */
  boolean hears(double time, double frequency) {
    return reduction.factor() == 1
        || Math.abs(frequency - guide.frequency(time)) * samples.step() < EDGE;
  }

  double start() {
    return samples.time(0);
  }

  double end() {
    return samples.time(samples.length() - 1);
  }

  /**
   * Returns the strip with a notch along another line's course, between two times.
   *
   * @param steady the time over which that line's amplitude and phase change little
   */
  Strip without(Course other, double from, double to, double steady) {
    Baseband part = samples.part(samples.index(from), samples.index(to)).less(other);
    int reach = (int) Math.max(2, steady / samples.step());
    // Twice over, the notch is flat at its floor.
    for (int pass = 0; pass < 2; pass++) {
      part = part.minus(part.averaged(reach));
    }
    return new Strip(samples.with(part.plus(other)), guide, reduction, unit);
  }
}
