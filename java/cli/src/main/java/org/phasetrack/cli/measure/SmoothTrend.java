package org.phasetrack.cli.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Takes a slow trend out of evenly spaced values: at each, a cubic fitted to its neighbours. */
final class SmoothTrend {
  private static final int DEGREE = 3;

  private SmoothTrend() {}

  /**
   * Returns each value less the trend, or NaN where there is no value or too few to fit.
   *
   * @param groups only values of the same group are fitted together
   * @param reach the neighbours to each side, whose weights fall to nothing at that distance
   */
  static double[] residuals(double[] values, int[] groups, int reach) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> Double.isNaN(values[i]) ? Double.NaN : residual(values, groups, reach, i))
        .toArray();
  }

  /** Projects the weighted powers of time out of the weighted values, by Gram and Schmidt. */
  private static double residual(double[] values, int[] groups, int reach, int at) {
    int[] near =
        IntStream.range(Math.max(0, at - reach + 1), Math.min(values.length, at + reach))
            .filter(i -> groups[i] == groups[at] && !Double.isNaN(values[i]))
            .toArray();
    if (near.length <= 2 * DEGREE) {
      return Double.NaN;
    }
    double[] times = IntStream.of(near).mapToDouble(i -> (double) (i - at) / reach).toArray();
    double[] power = new double[near.length];
    double[] left = new double[near.length];
    for (int i = 0; i < near.length; i++) {
      power[i] = 1 - times[i] * times[i];
      left[i] = power[i] * (values[near[i]] - values[at]);
    }
    List<double[]> basis = new ArrayList<>();
    for (int degree = 0; degree <= DEGREE; degree++) {
      double[] next = power.clone();
      basis.forEach(earlier -> projectOut(earlier, next));
      basis.add(next);
      projectOut(next, left);
      for (int i = 0; i < near.length; i++) {
        power[i] = next[i] * times[i];
      }
    }
    return left[Arrays.binarySearch(near, at)];
  }

  private static void projectOut(double[] direction, double[] vector) {
    double product = 0;
    double square = 0;
    for (int i = 0; i < vector.length; i++) {
      product += direction[i] * vector[i];
      square += direction[i] * direction[i];
    }
    for (int i = 0; i < vector.length; i++) {
      vector[i] -= product / square * direction[i];
    }
  }
}
