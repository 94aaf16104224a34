package org.phasetrack.core.internal.design;

/** The few operations on arrays that filter design needs. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** Adds a multiple of x to the start of the sum. */
  public static void add(double[] sum, double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** Returns the weighted sum of the vectors. */
  public static double[] combine(double[] weights, double[][] vectors) {
    double[] sum = new double[vectors[0].length];
    for (int k = 0; k < weights.length; k++) {
      add(sum, weights[k], vectors[k]);
    }
    return sum;
  }
}
