package org.phasetrack.core;

import java.util.Arrays;

/** Direct convolution (3.12). The state is the last M inputs, just before the chunk's own. */
final class FirRealization extends Realization {
  private final double[] estimator;
  private final double[] predictor;
  private final double[][] fit;
  private final int degree;
  private final double reach;
  private final Polynomial opposite = new Polynomial();
  private final Curve detrended = new Curve(opposite);

  /** Takes taps oldest first. */
  FirRealization(double[] estimator, double[] predictor, double[][] fit, int degree) {
    super(estimator.length);
    this.estimator = estimator;
    this.predictor = predictor;
    this.fit = fit;
    this.degree = degree;
    reach = Arrays.stream(predictor).map(Math::abs).sum();
    detrended.residual = Curve.newResidual();
  }

  @Override
  void estimate(int from, int to) {
    KERNELS.correlate(estimator, origin, input, 1, from, to, estimates);
  }

  @Override
  void predict(int from, int to) {
    KERNELS.correlate(predictor, origin, input, 0, from, to, predictions);
  }

  @Override
  double predict(int j) {
    double even = 0;
    double odd = origin % 2 == 0 ? 0 : predictor[origin - 1] * input[j + origin - 1];
    for (int m = 0; m + 1 < origin; m += 2) {
      even += predictor[m] * input[j + m];
      odd += predictor[m + 1] * input[j + m + 1];
    }
    return even + odd;
  }

  @Override
  boolean isCalm(int to, double margin) {
    double limit = margin / (1 + reach);
    return KERNELS.peak(input, origin, origin + to) < limit
        && KERNELS.peak(input, 0, origin) < limit;
  }

  @Override
  void fit(int length, Polynomial trend) {
    System.arraycopy(input, length, input, 0, origin);
    trend.set(term(0), term(1), term(2), term(3), term(4));
  }

  @Override
  void subtract(Polynomial trend) {
    for (int at = 0; at < origin; at += Curve.MAX_LENGTH) {
      int count = Math.min(Curve.MAX_LENGTH, origin - at);
      System.arraycopy(input, at, detrended.residual, Curve.LEAD, count);
      opposite.set(trend).shift(at - origin).times(-1);
      KERNELS.evaluate(detrended, 0, count, input, at);
    }
  }

  @Override
  void clear() {
    Arrays.fill(input, 0, origin, 0);
  }

  private double term(int power) {
    return power > degree ? 0 : KERNELS.dot(fit[power], input, origin);
  }
}
