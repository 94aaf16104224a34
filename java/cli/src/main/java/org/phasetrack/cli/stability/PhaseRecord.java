package org.phasetrack.cli.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.phasetrack.core.SettingException;

/**
 * Evenly spaced phases of an oscillator, in seconds. Phases may be subtracted only within one
 * stretch, and a missing one is NaN.
 */
final class PhaseRecord {
  /** So many phases take 80 MB, and their deviations half a minute. */
  static final int MOST = 10_000_000;

  private final double interval;
  private final List<double[]> stretches = new ArrayList<>();
  private double[] open = new double[16];
  private int length;
  private long places;

  /** Takes the seconds between phases. */
  PhaseRecord(double interval) {
    this.interval = interval;
  }

  static SettingException tooLong() {
    return new SettingException(
        "There are over "
            + MOST
            + " values, gaps included. Give a part of them, or space them further apart.");
  }

  /** Adds a phase so many intervals after the last. */
  void add(long steps, double phase) {
    long missing = length == 0 ? 0 : steps - 1;
    places += missing + 1;
    if (places > MOST) {
      throw tooLong();
    }
    int end = length + (int) missing;
    if (end >= open.length) {
      open = Arrays.copyOf(open, Math.min(MOST, 2 * end));
    }
    Arrays.fill(open, length, end, Double.NaN);
    open[end] = phase;
    length = end + 1;
  }

  /** Adds the mean fractional frequency over the next interval. */
  void addFrequency(double fraction) {
    if (length == 0) {
      add(1, 0);
    }
    add(1, open[length - 1] + fraction * interval);
  }

  /** Ends a stretch, at a slip or at the end. */
  void cut() {
    if (length > 0) {
      stretches.add(Arrays.copyOf(open, length));
    }
    length = 0;
  }

  double interval() {
    return interval;
  }

  List<double[]> stretches() {
    return stretches;
  }

  /** Returns the most places in one stretch. */
  int longest() {
    return stretches.stream().mapToInt(stretch -> stretch.length).max().orElse(0);
  }

  /** Returns how many phases there are. */
  long count() {
    return stretches.stream().flatMapToDouble(Arrays::stream).filter(Double::isFinite).count();
  }

  /** Returns the time that they cover. */
  double seconds() {
    return interval * (double) count();
  }
}
