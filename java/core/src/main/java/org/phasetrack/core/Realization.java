package org.phasetrack.core;

/**
 * An estimator and a predictor on shared state, run over one chunk of input at a time.
 *
 * <p>Index j counts from the chunk's start. Results for j depend only on inputs up to j, so a chunk
 * may be computed in pieces, or again, with the same bits.
 */
abstract class Realization {
  static final Kernels KERNELS = Kernels.FASTEST;

  /** Input j is at {@code origin + j}. */
  final double[] input;

  final int origin;

  /** Result j is at {@code Curve.LEAD + j}. */
  final double[] estimates = Curve.newResidual();

  final double[] predictions = Curve.newResidual();

  Realization(int origin) {
    this.origin = origin;
    input = new double[origin + Curve.MAX_LENGTH + 2 * Kernels.PAD];
  }

  /** Computes estimates. Those before {@code from} must have been computed. */
  abstract void estimate(int from, int to);

  /** Computes the prediction of each input from those before it, after {@link #estimate}. */
  abstract void predict(int from, int to);

  /** Predicts input j, after {@code predict(j - 1)} or {@link #estimate} up to j. */
  abstract double predict(int j);

  /**
   * Returns whether the inputs below {@code to}, and the state before them, are so small that each
   * must be within the margin of its prediction. That costs far less than predicting.
   */
  abstract boolean isCalm(int to, double margin);

  /**
   * Ends the chunk, and gives the polynomial that best fits the input so far, in the next's index.
   */
  abstract void fit(int length, Polynomial trend);

  /** Then changes the state to what it would be had a polynomial been subtracted all along. */
  abstract void subtract(Polynomial trend);

  /** Changes the state to that of an input that has always been 0. */
  abstract void clear();
}
