package org.phasetrack.cli.track;

import java.util.Map;
import java.util.TreeMap;

/** The quantiles of any number of values, in memory that their range bounds. */
final class Tally {
  private static final double STEP = 0.01;

  private final boolean logarithmic;
  private final Map<Long, long[]> counts = new TreeMap<>();
  private long total;

  private Tally(boolean logarithmic) {
    this.logarithmic = logarithmic;
  }

  /** Keeps each value to a hundredth of a decibel. */
  static Tally ofDecibels() {
    return new Tally(false);
  }

  /** Keeps each value to a hundredth of itself, and leaves out those that are not positive. */
  static Tally ofSizes() {
    return new Tally(true);
  }

  void add(double value) {
    double place = logarithmic ? Math.log(value) : value;
    if (Double.isFinite(place)) {
      counts.computeIfAbsent(Math.round(place / STEP), absent -> new long[1])[0]++;
      total++;
    }
  }

  double median() {
    return quantile(0.5);
  }

  /** Returns NaN if there are no values. */
  double quantile(double share) {
    long below = 0;
    for (Map.Entry<Long, long[]> bin : counts.entrySet()) {
      below += bin.getValue()[0];
      if (below >= share * total) {
        return logarithmic ? Math.exp(bin.getKey() * STEP) : bin.getKey() * STEP;
      }
    }
    return Double.NaN;
  }
}
