package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A {@link Trajectory} for its producer to fill. Each order is a polynomial, plus three taps on a
 * residual at j, j - 1 and j - 2.
 */
public final class Curves implements Trajectory {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final double[] ZEROS = Chunk.newResidual();

  /** Taps for a value and its first two backward differences, each half a sample later. */
  private static final double[][] BACKWARD = {{1, 0, 0}, {1, -1, 0}, {1, -2, 1}};

  /** The same three about one instant, a sample back. */
  private static final double[][] CENTRED = {{0, 1, 0}, {0.5, 0, -0.5}, {1, -2, 1}};

  private static final double[][] SIGNED_BINOMIALS = {
    {1}, {1, -1}, {1, -2, 1}, {1, -3, 3, -1}, {1, -4, 6, -4, 1}
  };

  /** Each order in the form that {@link Kernels#evaluate} takes. */
  private final double[][] curves = new double[3][Kernels.CURVE_SIZE];

  private final double[] written = new double[Kernels.CURVE_SIZE];
  private final double[] carrierCurve = new double[Kernels.CURVE_SIZE];
  private final Polynomial carrier = new Polynomial();
  private final Polynomial scratch = new Polynomial();
  private double[] residual = ZEROS;
  private double[] carrierResidual = ZEROS;
  private long turns;
  private double center;
  private boolean cubic;

  /** Takes whether the derivatives are central differences, and not backward ones. */
  public Curves(boolean centred) {
    for (int order = 0; order < curves.length; order++) {
      System.arraycopy((centred ? CENTRED : BACKWARD)[order], 0, curves[order], Kernels.TAPS, 3);
    }
    carrierCurve[Kernels.PERIOD] = 1;
    carrierCurve[Kernels.SCALE] = 1;
  }

  public void setTurns(long whole) {
    turns = whole;
  }

  public void setPolynomial(int order, Polynomial p) {
    p.copyTo(curves[order]);
  }

  public void setCarrier(Polynomial p) {
    carrier.set(p);
  }

  /** Names the arrays of the residuals, with j at {@code Chunk.LEAD + j}. Null stands for zeros. */
  public void setResiduals(double[] ofAngle, double[] ofCarrier) {
    residual = ofAngle == null ? ZEROS : ofAngle;
    carrierResidual = ofCarrier == null ? ZEROS : ofCarrier;
  }

  /** Promises that there will be no residual, and no degree above three. */
  public void keepToCubics() {
    cubic = true;
  }

  /** Has the frequency wrapped to within half a period of a center. A period of 0 leaves it be. */
  public void wrapFrequency(double period, double middle) {
    center = middle;
    curves[1][Kernels.PERIOD] = period;
  }

  @Override
  public long turns() {
    return turns;
  }

  @Override
  public double at(int order, int j) {
    double[] c = curves[order];
    int i = Chunk.LEAD + j;
    double rest =
        c[Kernels.TAPS] * residual[i]
            + c[Kernels.TAPS + 1] * residual[i - 1]
            + c[Kernels.TAPS + 2] * residual[i - 2];
    double value = polynomial(order).at(j) + rest;
    return c[Kernels.PERIOD] == 0 ? value : center + Turns.wrap(value - center, c[Kernels.PERIOD]);
  }

  @Override
  public double carrierResidual(int j) {
    return carrierResidual[Chunk.LEAD + j];
  }

  @Override
  public void write(
      int order,
      double scale,
      double offset,
      double slope,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int at) {
    System.arraycopy(curves[order], 0, written, 0, written.length);
    written[1] += slope;
    written[Kernels.SCALE] = scale;
    written[Kernels.OFFSET] = offset;
    if (written[Kernels.PERIOD] != 0 && center != 0) {
      written[0] -= center;
      written[Kernels.OFFSET] += scale * center;
    }
    if (cubic && written[Kernels.PERIOD] == 0) {
      KERNELS.evaluateCubic(written, from, to, narrow, wide, at);
    } else {
      KERNELS.evaluate(written, residual, from, to, narrow, wide, at);
    }
  }

  @Override
  public void writeDifferences(
      int count, double scale, double offset, int from, int to, double[] out, int at) {
    Polynomial p = polynomial(0);
    for (int k = 0; k < count; k++) {
      p.differenceOf(p);
    }
    double[] taps = SIGNED_BINOMIALS[count];
    for (int j = from; j < to; j++) {
      double sum = 0;
      for (int m = 0; m < taps.length; m++) {
        sum += taps[m] * residual[Chunk.LEAD + j - m];
      }
      out[at + j - from] = offset + scale * (p.at(j) + sum);
    }
  }

  @Override
  public Polynomial carrier(Polynomial into) {
    return into.set(carrier);
  }

  @Override
  public void writeCarrier(Polynomial p, double weight, int from, int to, float[] out) {
    p.copyTo(carrierCurve)[Kernels.TAPS] = weight;
    KERNELS.evaluate(carrierCurve, carrierResidual, from, to, out, null, 0);
  }

  private Polynomial polynomial(int order) {
    double[] c = curves[order];
    return scratch.set(c[0], c[1], c[2], c[3], c[4]);
  }
}
