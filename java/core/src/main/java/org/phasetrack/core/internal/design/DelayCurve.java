package org.phasetrack.core.internal.design;

import java.util.Arrays;

/**
 * The best filter (4.11) and its noise gain (4.14) at every delay, as polynomials in u = (delay -
 * origin) / unit.
 */
final class DelayCurve {
  private final double origin;
  private final double unit;
  private final double[][] weights;
  private final double[][] noise;

  /**
   * @param weights the filter's weights, for each power of u
   * @param noise for each power of u, a part of the vector whose squared length is the noise gain
   */
  DelayCurve(double origin, double unit, double[][] weights, double[][] noise) {
    this.origin = origin;
    this.unit = unit;
    this.weights = weights;
    this.noise = noise;
  }

  double[] weights(double delay) {
    return Vectors.combine(powers(delay), weights);
  }

  /** Returns the gain that the design minimises, to a constant factor. */
  double gain(double delay) {
    double[] vector = Vectors.combine(powers(delay), noise);
    return Vectors.dot(vector, vector);
  }

  /** Returns the real roots of 4.15 in rising order. The degree must be at least 1. */
  double[] stationaryDelays() {
    double[] gain = new double[2 * noise.length - 1];
    for (int i = 0; i < noise.length; i++) {
      for (int j = 0; j <= i; j++) {
        gain[i + j] += (i == j ? 1 : 2) * Vectors.dot(noise[i], noise[j]);
      }
    }
    double[] delays = new double[gain.length];
    int count = 0;
    for (ComplexValue root : Polynomials.roots(Polynomials.derivative(gain))) {
      if (root.im() == 0) {
        delays[count++] = origin + unit * root.re();
      }
    }
    Arrays.sort(delays, 0, count);
    return Arrays.copyOf(delays, count);
  }

  private double[] powers(double delay) {
    double[] powers = new double[weights.length];
    powers[0] = 1;
    for (int k = 1; k < powers.length; k++) {
      powers[k] = powers[k - 1] * (delay - origin) / unit;
    }
    return powers;
  }
}
