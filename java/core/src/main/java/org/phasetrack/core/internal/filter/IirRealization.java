package org.phasetrack.core.internal.filter;

import static org.phasetrack.core.internal.design.Vectors.dot;
import static org.phasetrack.core.internal.kernel.Chunk.STEP;
import static org.phasetrack.core.internal.kernel.Chunk.place;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.phasetrack.core.internal.design.Recursion;
import org.phasetrack.core.internal.design.Vectors;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * The recursion w[n] = G w[n-1] + H x[n], y[n] = C w[n], taken several samples to a step. A step's
 * outputs and next state are small matrices times its first state and its inputs, which vectorises.
 */
final class IirRealization implements Realization {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private final double[] lanes = new double[Kernels.PAD];
  private static final int TERMS = Polynomial.TERMS;

  private final int order;
  private final double[] states = Chunk.newStates();
  private final StepMatrix filter;
  private final StepMatrix prediction;

  /** The weight of each input, and then each state, in each of a step's predictions. */
  private final double[][] toPrediction;

  /** The greatest weight of each first state, and the sum of the inputs', in any prediction. */
  private final double[] stateBound;

  private final double inputBound;

  /** For each state, its weight in each power of the trend. */
  private final double[] fit;

  /** For each state, its steady value under each power. */
  private final double[] steady;

  /** Null if there are too many states for one. */
  private final PredictionLoop loop;

  IirRealization(
      Recursion system, double[] estimator, double[] predictor, double[][] trend, int degree) {
    order = estimator.length;
    double[][] transition = system.transition();
    double[] drive = system.input();
    double[][] toState = new double[STEP + order][];
    double[][] toEstimate = new double[STEP + order][STEP];
    toPrediction = new double[STEP + order][STEP];
    // Each column is the response to one input, or one state, being 1.
    for (int column = 0; column < STEP + order; column++) {
      double[] w = new double[order];
      if (column >= STEP) {
        w[column - STEP] = 1;
      }
      for (int j = 0; j < STEP; j++) {
        toPrediction[column][j] = dot(predictor, w);
        w = next(transition, drive, w, column == j ? 1 : 0);
        toEstimate[column][j] = dot(estimator, w);
      }
      toState[column] = w;
    }
    filter = new StepMatrix(toState, toEstimate);
    prediction = new StepMatrix(null, toPrediction);
    stateBound = new double[order];
    inputBound = weightBounds(transition, drive, predictor, stateBound);
    fit = new double[order * TERMS];
    for (int i = 0; i < fit.length; i++) {
      fit[i] = trend[i % TERMS][i / TERMS];
    }
    steady = steadyStates(transition, drive, degree);
    loop = order <= PredictionLoop.ORDER ? new PredictionLoop(transition, toPrediction) : null;
  }

  boolean hasLoop() {
    return loop != null;
  }

  /** Returns its loop, set to the state at the start of the chunk. */
  PredictionLoop beginLoop() {
    loop.begin(states);
    return loop;
  }

  @Override
  public int origin() {
    return 0;
  }

  @Override
  public void estimate(double[] input, int from, int to, double[] estimates) {
    filter.apply(input, states, from, to, estimates);
  }

  @Override
  public void predict(double[] input, int from, int to, double[] predictions) {
    prediction.apply(input, states, from, to, predictions);
  }

  @Override
  public double predict(double[] input, int j) {
    int lane = j & (STEP - 1);
    double sum = 0;
    for (int i = 0; i < order; i++) {
      sum += toPrediction[STEP + i][lane] * states[j - lane + place(i)];
    }
    for (int k = 0; k < lane; k++) {
      sum += toPrediction[k][lane] * input[j - lane + k];
    }
    return sum;
  }

  @Override
  public boolean isCalm(double[] input, int to, double margin) {
    double room = margin;
    for (int i = 0; i < order; i++) {
      room -= stateBound[i] * Math.abs(states[place(i)]);
    }
    return KERNELS.peak(input, 0, to, lanes) * (1 + inputBound) < room;
  }

  @Override
  public void fit(double[] input, int length, Polynomial trend) {
    fitAt(length, trend);
    for (int i = 0; i < order; i++) {
      states[place(i)] = states[length + place(i)];
    }
  }

  /** Gives the polynomial that best fits the input before a step, in the index from that step. */
  void fitAt(int step, Polynomial trend) {
    double c0 = 0;
    double c1 = 0;
    double c2 = 0;
    double c3 = 0;
    double c4 = 0;
    for (int i = 0; i < order; i++) {
      double w = states[step + place(i)];
      c0 += fit[i * TERMS] * w;
      c1 += fit[i * TERMS + 1] * w;
      c2 += fit[i * TERMS + 2] * w;
      c3 += fit[i * TERMS + 3] * w;
      c4 += fit[i * TERMS + 4] * w;
    }
    trend.set(c0, c1, c2, c3, c4);
  }

  @Override
  public void subtract(double[] input, Polynomial p) {
    for (int i = 0; i < order; i++) {
      int k = i * TERMS;
      double low = steady[k] * p.c0 + steady[k + 1] * p.c1 + steady[k + 2] * p.c2;
      states[place(i)] -= low + (steady[k + 3] * p.c3 + steady[k + 4] * p.c4);
    }
  }

  @Override
  public void clear(double[] input) {
    for (int i = 0; i < order; i++) {
      states[place(i)] = 0;
    }
  }

  /** Follows the output's weights back through a whole chunk. */
  private static double weightBounds(
      double[][] transition, double[] drive, double[] output, double[] ofStates) {
    double ofInputs = 0;
    double[] weights = output;
    for (int lag = 0; lag < Chunk.MAX_LENGTH; lag++) {
      ofInputs += Math.abs(dot(weights, drive));
      double[] earlier = new double[weights.length];
      for (int i = 0; i < weights.length; i++) {
        ofStates[i] = Math.max(ofStates[i], Math.abs(weights[i]));
        Vectors.add(earlier, weights[i], transition[i]);
      }
      weights = earlier;
    }
    return ofInputs;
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
}
