package org.phasetrack.cli.track;

/** The range, mean and least-squares slope of values in time, by Welford's running sums. */
final class Trend {
  private long count;
  private double meanTime;
  private double mean;
  private double timeSquares;
  private double products;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  void add(double time, double value) {
    double share = 1.0 / ++count;
    double step = time - meanTime;
    meanTime += step * share;
    mean += (value - mean) * share;
    timeSquares += step * (time - meanTime);
    products += step * (value - mean);
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }

  boolean isEmpty() {
    return count == 0;
  }

  double lowest() {
    return lowest;
  }

  double highest() {
    return highest;
  }

  /** Returns NaN if there are no values. */
  double mean() {
    return isEmpty() ? Double.NaN : mean;
  }

  /** Returns NaN if there are fewer than two. */
  double slope() {
    return products / timeSquares;
  }

  /** Returns the fitted line at a time. */
  double at(double time) {
    return count < 2 ? mean : mean + slope() * (time - meanTime);
  }
}
