package org.phasetrack.core;

/** Equations 5.5 to 5.7 as printed, in the companion form. Accurate only at short timescales. */
final class PlainPaper {
  private PlainPaper() {}

  /** Returns the estimator's output in radians, after the settings' pre-differences. */
  static double[] track(Settings settings, float[] iq) {
    double[] x = new double[iq.length / 2];
    for (int n = 0; n < x.length; n++) {
      x[n] = Math.atan2(iq[2 * n + 1], iq[2 * n]);
    }
    int first = settings.preDifferences();
    for (int k = 0; k < first; k++) {
      for (int n = x.length - 1; n > 0; n--) {
        x[n] = wrap(x[n] - x[n - 1]);
      }
    }
    Design design = Design.of(settings);
    double[] a = design.denominator();
    double[] estimator = design.numerator();
    double[] predictor =
        settings.unwrapWith() == UnwrapWith.ESTIMATOR ? estimator : design.predictor().numerator();
    double[] w = new double[Math.max(a.length - 1, estimator.length)];
    double sum = 0;
    for (double coefficient : a) {
      sum += coefficient;
    }
    java.util.Arrays.fill(w, x[first] / sum);
    double predicted = x[first];
    double[] y = new double[x.length];
    for (int n = first; n < x.length; n++) {
      double newest = predicted + wrap(x[n] - predicted);
      for (int k = 1; k < a.length; k++) {
        newest -= a[k] * w[k - 1];
      }
      System.arraycopy(w, 0, w, 1, w.length - 1);
      w[0] = newest;
      y[n] = dot(estimator, w);
      predicted = dot(predictor, w);
    }
    return y;
  }

  private static double wrap(double radians) {
    return Math.IEEEremainder(radians, 2 * Math.PI);
  }

  private static double dot(double[] b, double[] w) {
    double sum = 0;
    for (int k = 0; k < b.length; k++) {
      sum += b[k] * w[k];
    }
    return sum;
  }
}
