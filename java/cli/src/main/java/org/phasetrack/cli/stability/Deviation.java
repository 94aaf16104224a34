package org.phasetrack.cli.stability;

import java.util.Locale;

/** The seven deviations. Each leaves out the terms that a gap or a slip would spoil. */
enum Deviation {
  ADEV(2, false, false),
  OADEV(2, true, false),
  MDEV(2, true, true),
  TDEV(2, true, true),
  HDEV(3, false, false),
  OHDEV(3, true, false),
  TOTDEV(2, true, false);

  /** Squares, and how many. */
  static final class Sum {
    private double squares;
    private long terms;

    private void add(double term) {
      if (!Double.isNaN(term)) {
        squares += term * term;
        terms++;
      }
    }

    long terms() {
      return terms;
    }
  }

  /** How many times the phase is differenced. */
  final int order;

  final boolean overlapping;

  /** Whether the phase is averaged over tau first. */
  final boolean modified;

  Deviation(int order, boolean overlapping, boolean modified) {
    this.order = order;
    this.overlapping = overlapping;
    this.modified = modified;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Sums its terms at a tau of m intervals. */
  Sum sum(PhaseRecord record, int m) {
    Sum sum = new Sum();
    for (double[] x : record.stretches()) {
      if (this == TOTDEV) {
        addReflected(x, m, sum);
      } else if (modified) {
        addAveraged(x, m, sum);
      } else {
        for (int i = 0; i + (long) order * m < x.length; i += overlapping ? 1 : m) {
          sum.add(order == 2 ? second(x, i, m) : second(x, i + m, m) - second(x, i, m));
        }
      }
    }
    return sum;
  }

  /** Returns the deviation that a sum gives at a tau in seconds; NaN if it has no terms. */
  double of(Sum sum, double tau) {
    double deviation = Math.sqrt(sum.squares / (double) sum.terms / (order == 2 ? 2 : 6)) / tau;
    return this == TDEV ? deviation * tau / Math.sqrt(3) : deviation;
  }

  private static double second(double[] x, int i, int m) {
    return (x[i + 2 * m] - x[i + m]) - (x[i + m] - x[i]);
  }

  /** A running sum of m second differences, which starts again after any that is missing. */
  private static void addAveraged(double[] x, int m, Sum sum) {
    double running = 0;
    for (int i = 0, held = 0; i + 2L * m < x.length; i++) {
      double next = second(x, i, m);
      held = Double.isNaN(next) ? 0 : held + 1;
      running = held == 0 ? 0 : running + next - (held > m ? second(x, i - m, m) : 0);
      if (held >= m) {
        sum.add(running / m);
      }
    }
  }

  /** The stretch is extended at each end by its mirror image, turned upside down. */
  private static void addReflected(double[] x, int m, Sum sum) {
    int last = x.length - 1;
    for (int i = 1; 2L * m <= last && i < last; i++) {
      double before = i >= m ? x[i - m] : 2 * x[0] - x[m - i];
      double after = i + m <= last ? x[i + m] : 2 * x[last] - x[2 * last - i - m];
      sum.add((after - x[i]) - (x[i] - before));
    }
  }
}
