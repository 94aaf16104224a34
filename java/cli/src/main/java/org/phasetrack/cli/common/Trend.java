package org.phasetrack.cli.common;

/** The range, mean and least-squares slope of values in time, by Welford's running sums. */
public final class Trend {
  private long count;
  private double meanTime;
  private double mean;
  private double timeSquares;
  private double products;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  public void add(double time, double value) {
    double share = 1.0 / ++count;
    double step = time - meanTime;
    meanTime += step * share;
    mean += (value - mean) * share;
    timeSquares += step * (time - meanTime);
    products += step * (value - mean);
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public double lowest() {
    return lowest;
  }

  public double highest() {
    return highest;
  }

  /** Returns NaN if there are no values. */
  public double mean() {
    return isEmpty() ? Double.NaN : mean;
  }

  /** Returns NaN if there are fewer than two. */
  public double slope() {
    return products / timeSquares;
  }

  /** Returns the fitted line at a time. */
  public double at(double time) {
    return count < 2 ? mean : mean + slope() * (time - meanTime);
  }
}
