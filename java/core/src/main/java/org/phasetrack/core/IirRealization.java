package org.phasetrack.core;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The recursion w[n] = G w[n-1] + H x[n], y[n] = C w[n], taken several samples to a step. A step's
 * outputs and next state are small matrices times its first state and its inputs, which vectorises.
 */
final class IirRealization extends Realization {
  private static final int STEP = KERNELS.step();
  private static final int TERMS = Polynomial.TERMS;

  private final int order;
  private final int width;
  private final double[] states;
  private final double[] stateMatrix;
  private final double[] estimateMatrix;
  private final double[] predictMatrix;

  /** For each state, its weight in each power of the trend. */
  private final double[] fit;

  /** For each state, its steady value under each power. */
  private final double[] steady;

  IirRealization(
      StateSpace system, double[] estimator, double[] predictor, double[][] trend, int degree) {
    super(0);
    order = estimator.length;
    width = (order + STEP - 1) / STEP * STEP;
    states = new double[(Curve.MAX_LENGTH / STEP + 1) * width];
    stateMatrix = new double[(order + STEP) * width];
    estimateMatrix = new double[(order + STEP) * STEP];
    predictMatrix = new double[(order + STEP) * STEP];
    double[][] transition = system.transition();
    double[] drive = system.input();
    // Each column is the response to one state, or one input, being 1.
    for (int column = 0; column < order + STEP; column++) {
      double[] w = new double[order];
      if (column < order) {
        w[column] = 1;
      }
      for (int j = 0; j < STEP; j++) {
        predictMatrix[column * STEP + j] = dot(predictor, w);
        w = next(transition, drive, w, column == order + j ? 1 : 0);
        estimateMatrix[column * STEP + j] = dot(estimator, w);
      }
      System.arraycopy(w, 0, stateMatrix, column * width, order);
    }
    fit = new double[order * TERMS];
    for (int i = 0; i < fit.length; i++) {
      fit[i] = trend[i % TERMS][i / TERMS];
    }
    steady = steadyStates(transition, drive, degree);
  }

  @Override
  void estimate(int from, int to) {
    KERNELS.advance(stateMatrix, order, width, states, input, from, to);
    KERNELS.respond(estimateMatrix, order, width, states, input, from, to, estimates);
  }

  @Override
  void predict(int from, int to) {
    KERNELS.respond(predictMatrix, order, width, states, input, from, to, predictions);
  }

  @Override
  double predict(int j) {
    int lane = j & (STEP - 1);
    if (lane == 0 && j > 0) {
      KERNELS.advance(stateMatrix, order, width, states, input, j - 1, j);
    }
    int state = j / STEP * width;
    double sum = 0;
    for (int i = 0; i < order; i++) {
      sum += predictMatrix[i * STEP + lane] * states[state + i];
    }
    for (int k = 0; k < lane; k++) {
      sum += predictMatrix[(order + k) * STEP + lane] * input[j - lane + k];
    }
    return sum;
  }

  @Override
  void detrend(int length, Polynomial trend) {
    int last = length / STEP * width;
    double c0 = 0;
    double c1 = 0;
    double c2 = 0;
    double c3 = 0;
    double c4 = 0;
    for (int i = 0; i < order; i++) {
      double w = states[last + i];
      c0 += fit[i * TERMS] * w;
      c1 += fit[i * TERMS + 1] * w;
      c2 += fit[i * TERMS + 2] * w;
      c3 += fit[i * TERMS + 3] * w;
      c4 += fit[i * TERMS + 4] * w;
    }
    for (int i = 0; i < order; i++) {
      int k = i * TERMS;
      double low = steady[k] * c0 + steady[k + 1] * c1 + steady[k + 2] * c2;
      states[i] = states[last + i] - (low + (steady[k + 3] * c3 + steady[k + 4] * c4));
    }
    trend.set(c0, c1, c2, c3, c4);
  }

  @Override
  void clear() {
    Arrays.fill(states, 0, width, 0);
  }

  /** The state just before j = 0 under the input j^k, from that under (j - 1)^k one sample back. */
  private static double[] steadyStates(double[][] transition, double[] drive, int degree) {
    int order = drive.length;
    DMatrixRMaj decay = CommonOps_DDRM.identity(order);
    CommonOps_DDRM.subtractEquals(decay, new DMatrixRMaj(transition));
    double[] steady = new double[order * TERMS];
    for (int k = 0; k <= degree; k++) {
      double[] lower = new double[order];
      double binomial = 1;
      for (int power = k - 1; power >= 0; power--) {
        binomial *= -(power + 1.0) / (k - power);
        for (int i = 0; i < order; i++) {
          lower[i] += binomial * steady[i * TERMS + power];
        }
      }
      DMatrixRMaj forced = new DMatrixRMaj(next(transition, drive, lower, k % 2 == 0 ? 1 : -1));
      DMatrixRMaj state = new DMatrixRMaj(order, 1);
      CommonOps_DDRM.solve(decay, forced, state);
      for (int i = 0; i < order; i++) {
        steady[i * TERMS + k] = state.get(i);
      }
    }
    return steady;
  }

  private static double[] next(double[][] transition, double[] drive, double[] w, double x) {
    double[] next = new double[w.length];
    for (int i = 0; i < w.length; i++) {
      next[i] = dot(transition[i], w) + drive[i] * x;
    }
    return next;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
