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

  /** Returns the same strip with other samples. */
  Strip with(Baseband others) {
    return new Strip(others, guide, reduction, unit);
  }
}
