package org.phasetrack.core.internal.filter;

import static org.phasetrack.core.internal.kernel.Chunk.place;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Turns each noisy sample back by its own prediction, and makes the filter's input from it.
 *
 * <p>Each sample waits for the one before, so the time goes in the length of that chain. It is kept
 * short by a copy of the predictor in transposed direct form, and by a table in place of sine and
 * cosine. Neither is exact, and neither need be: an input is the prediction that was used plus the
 * error from that same prediction, and the filter proper makes the outputs from the inputs.
 */
final class PredictionLoop {
  /** The loop is written out for so many states, which is what the default design has. */
  static final int ORDER = 5;

  /**
   * Predictions are rounded to this many steps in a turn. That adds 5e-5 rad^2 to their variance,
   * against the 0.06 or more of the samples that come here.
   */
  private static final int STEPS = 256;

  /** Adding this leaves a phase's steps in the lowest bits of a double. */
  private static final double ROUNDER = Turns.ROUNDER / STEPS;

  private static final double[] COS = new double[STEPS];
  private static final double[] SIN = new double[STEPS];

  static {
    for (int step = 0; step < STEPS; step++) {
      COS[step] = StrictMath.cos(Turns.RADIANS * step / STEPS);
      SIN[step] = StrictMath.sin(Turns.RADIANS * step / STEPS);
    }
  }

  /** The predictor's denominator and numerator, by the power of the delay. */
  private final double[] a;

  private final double[] b = new double[ORDER + 1];

  /** The weight of each of the filter's states in each of this form's. */
  private final double[][] fromFilter;

  private final double[] state = new double[ORDER];

  /** Takes the weight of each input, and then each state, in each of a step's predictions. */
  PredictionLoop(double[][] transition, double[][] toPrediction) {
    a = characteristicPolynomial(transition);
    fromFilter = new double[ORDER][transition.length];
    for (int k = 0; k < ORDER; k++) {
      for (int m = 0; m <= k; m++) {
        b[k + 1] += a[m] * toPrediction[0][k + 1 - m];
        for (int i = 0; i < transition.length; i++) {
          fromFilter[k][i] += a[m] * toPrediction[Chunk.STEP + i][k - m];
        }
      }
    }
  }

  /**
   * Takes the filter's state at the start of a chunk. A direct form's rounding grows as the fourth
   * power of the samples since then, which in the longest chunk is still under 1e-5 of the input.
   */
  void begin(double[] states) {
    for (int k = 0; k < ORDER; k++) {
      double sum = 0;
      for (int i = 0; i < fromFilter[k].length; i++) {
        sum += fromFilter[k][i] * states[place(i)];
      }
      state[k] = sum;
    }
  }

  /** As {@link ReferencedFilter#feedPredicted}, for the samples in a range. */
  void run(float[] re, float[] im, double gain, int from, int to, double[] input, double[] sums) {
    double s0 = state[0];
    double s1 = state[1];
    double s2 = state[2];
    double s3 = state[3];
    double s4 = state[4];
    double excess = sums[0];
    double quadratures = sums[1];
    double squares = sums[2];
    for (int j = from; j < to; j++) {
      double rounded = s0 + ROUNDER;
      int step = (int) Double.doubleToRawLongBits(rounded) & (STEPS - 1);
      double x = gain * re[j];
      double y = gain * im[j];
      double quadrature = y * COS[step] - x * SIN[step];
      double inPhase = x * COS[step] + y * SIN[step];
      double used = rounded - ROUNDER;
      double measured = used + quadrature * (1 / Turns.RADIANS);
      double predicted = s0;
      s0 = (s1 - a[1] * predicted + b[1] * used) + b[1] * (1 / Turns.RADIANS) * quadrature;
      s1 = s2 - a[2] * predicted + b[2] * measured;
      s2 = s3 - a[3] * predicted + b[3] * measured;
      s3 = s4 - a[4] * predicted + b[4] * measured;
      s4 = b[5] * measured - a[5] * predicted;
      input[j] = measured;
      re[j] = (float) inPhase;
      im[j] = (float) quadrature;
      excess += inPhase - 1;
      quadratures += quadrature;
      squares += (inPhase - 1) * (inPhase - 1) + quadrature * quadrature;
    }
    state[0] = s0;
    state[1] = s1;
    state[2] = s2;
    state[3] = s3;
    state[4] = s4;
    sums[0] = excess;
    sums[1] = quadratures;
    sums[2] = squares;
  }

  /** By the method of Faddeev and LeVerrier, highest power first, and padded with zeros. */
  private static double[] characteristicPolynomial(double[][] transition) {
    int order = transition.length;
    double[] coefficients = new double[ORDER + 1];
    coefficients[0] = 1;
    DMatrixRMaj matrix = new DMatrixRMaj(transition);
    DMatrixRMaj sum = CommonOps_DDRM.identity(order);
    for (int k = 1; k <= order; k++) {
      sum = CommonOps_DDRM.mult(matrix, sum, null);
      coefficients[k] = -CommonOps_DDRM.trace(sum) / k;
      CommonOps_DDRM.addEquals(sum, coefficients[k], CommonOps_DDRM.identity(order));
    }
    return coefficients;
  }
}
