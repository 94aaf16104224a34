package org.phasetrack.core.internal.reduce;

import java.util.Arrays;

/**
 * A frequency in Hz that is linear between rows and held beyond both ends, and its integral in
 * turns. Times are seconds from the first row. It is immutable.
 */
public final class DopplerCurve {
  private final double[] seconds;
  private final double[] hertz;
  private final double[] turns;

  /** Takes at least one row, with times that rise. */
  public DopplerCurve(double[] times, double[] frequencies) {
    seconds = Arrays.stream(times).map(time -> time - times[0]).toArray();
    hertz = frequencies.clone();
    turns = new double[seconds.length];
    for (int row = 1; row < turns.length; row++) {
      turns[row] =
          turns[row - 1] + (seconds[row] - seconds[row - 1]) * (hertz[row - 1] + hertz[row]) / 2;
    }
  }

  public double frequency(double time) {
    int row = rowAt(time);
    int from = Math.max(0, row);
    return hertz[from] + slope(row) * (time - seconds[from]);
  }

  public double rate(double time) {
    return slope(rowAt(time));
  }

  /** Returns the turns since the first row. */
  public double phase(double time) {
    int from = Math.max(0, rowAt(time));
    return turns[from] + (time - seconds[from]) * (hertz[from] + frequency(time)) / 2;
  }

  /** Returns the last row at or before a time; -1 if there is none. */
  int rowAt(double time) {
    int found = Arrays.binarySearch(seconds, time + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns a row's time, which is infinite beyond either end. */
  double time(int row) {
    return row < 0
        ? Double.NEGATIVE_INFINITY
        : row < seconds.length ? seconds[row] : Double.POSITIVE_INFINITY;
  }

  /** Returns the rate in Hz/s from a row to the next. */
  double slope(int row) {
    return row < 0 || row + 1 == seconds.length
        ? 0
        : (hertz[row + 1] - hertz[row]) / (seconds[row + 1] - seconds[row]);
  }
}
