package org.phasetrack.core.internal.filter;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Polynomial;

/** Direct convolution (3.12). The state is the last M inputs, just before the chunk's own. */
final class FirRealization implements Realization {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private final double[] lanes = new double[Kernels.PAD];
  private final double[] estimator;
  private final double[] predictor;
  private final double[][] fit;
  private final int degree;
  private final double weightBound;
  private final Polynomial opposite = new Polynomial();
  private final int origin;
  private final double[] residual = Chunk.newResidual();
  private final double[] curve = new double[Kernels.CURVE_SIZE];

  /** Takes taps oldest first. */
  FirRealization(double[] estimator, double[] predictor, double[][] fit, int degree) {
    origin = estimator.length;
    this.estimator = estimator;
    this.predictor = predictor;
    this.fit = fit;
    this.degree = degree;
    weightBound = Arrays.stream(predictor).map(Math::abs).sum();
    curve[Kernels.TAPS] = 1;
    curve[Kernels.SCALE] = 1;
  }

  @Override
  public int origin() {
    return origin;
  }

  @Override
  public void estimate(double[] input, int from, int to, double[] estimates) {
    KERNELS.correlate(estimator, origin, input, 1, from, to, estimates);
  }

  @Override
  public void predict(double[] input, int from, int to, double[] predictions) {
    KERNELS.correlate(predictor, origin, input, 0, from, to, predictions);
  }

  @Override
  public double predict(double[] input, int j) {
    double even = 0;
    double odd = origin % 2 == 0 ? 0 : predictor[origin - 1] * input[j + origin - 1];
    for (int m = 0; m + 1 < origin; m += 2) {
      even += predictor[m] * input[j + m];
      odd += predictor[m + 1] * input[j + m + 1];
    }
    return even + odd;
  }

  @Override
  public boolean isCalm(double[] input, int to, double margin) {
    double limit = margin / (1 + weightBound);
    return KERNELS.peak(input, origin, origin + to, lanes) < limit
        && KERNELS.peak(input, 0, origin, lanes) < limit;
  }

  @Override
  public void fit(double[] input, int length, Polynomial trend) {
    System.arraycopy(input, length, input, 0, origin);
    trend.set(term(input, 0), term(input, 1), term(input, 2), term(input, 3), term(input, 4));
  }

  @Override
  public void subtract(double[] input, Polynomial trend) {
    for (int at = 0; at < origin; at += Chunk.MAX_LENGTH) {
      int count = Math.min(Chunk.MAX_LENGTH, origin - at);
      System.arraycopy(input, at, residual, Chunk.LEAD, count);
      opposite.set(trend).shift(at - origin).times(-1).copyTo(curve);
      KERNELS.evaluate(curve, residual, 0, count, null, input, at);
    }
  }

  @Override
  public void clear(double[] input) {
    Arrays.fill(input, 0, origin, 0);
  }

  private double term(double[] input, int power) {
    return power > degree ? 0 : KERNELS.dot(fit[power], input, origin, lanes);
  }
}
