package org.phasetrack.cli.stability;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;

/** The usual kinds of noise, by the power of f in the spectrum of the fractional frequency. */
enum PowerLaw {
  WHITE_PM("white PM", 2),
  FLICKER_PM("flicker PM", 1),
  WHITE_FM("white FM", 0),
  FLICKER_FM("flicker FM", -1),
  RANDOM_WALK_FM("random-walk FM", -2);

  /** With fewer values than this, the method cannot tell neighbouring kinds apart. */
  private static final int LEAST_VALUES = 30;

  private final String label;
  private final int alpha;

  PowerLaw(String label, int alpha) {
    this.alpha = alpha;
    this.label = label;
  }

  String label() {
    return label;
  }

  /** Returns the power of f. */
  int alpha() {
    return alpha;
  }

  /** Finds the kind that rules at a tau of m intervals, by Riley and Greenhall's lag-1 method. */
  static Optional<PowerLaw> at(PhaseRecord record, int m) {
    int order = 1;
    double delta = delta(record, m, order);
    if (delta >= 0.25) {
      delta = delta(record, m, ++order);
    }
    double alpha = Math.max(-2, Math.min(2, 2 - 2 * (delta + order)));
    return Double.isNaN(delta)
        ? Optional.empty()
        : Arrays.stream(values())
            .min(Comparator.comparingDouble(kind -> Math.abs(kind.alpha - alpha)));
  }

  /** Returns r / (1 + r), where r is how the phase's differences go with their neighbours. */
  private static double delta(PhaseRecord record, int m, int order) {
    double sum = 0;
    long count = 0;
    for (double[] x : record.stretches()) {
      for (int i = 0; i + (long) order * m < x.length; i += m) {
        double value = difference(x, i, m, order);
        sum += Double.isNaN(value) ? 0 : value;
        count += Double.isNaN(value) ? 0 : 1;
      }
    }
    double mean = sum / (double) count;
    double squares = 0;
    double products = 0;
    long pairs = 0;
    for (double[] x : record.stretches()) {
      for (int i = 0; i + (order + 1L) * m < x.length; i += m) {
        double one = difference(x, i, m, order) - mean;
        double next = difference(x, i + m, m, order) - mean;
        if (!Double.isNaN(one + next)) {
          squares += (one * one + next * next) / 2;
          products += one * next;
          pairs++;
        }
      }
    }
    return pairs < LEAST_VALUES ? Double.NaN : products / (squares + products);
  }

  private static double difference(double[] x, int i, int m, int order) {
    return order == 1 ? x[i + m] - x[i] : (x[i + 2 * m] - x[i + m]) - (x[i + m] - x[i]);
  }
}
