package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * An estimator and a predictor on shared state, run over one chunk of input at a time. The caller
 * owns the chunk's arrays: input j is at {@code origin() + j}, and result j at {@code Chunk.LEAD +
 * j}.
 *
 * <p>Results for j depend only on inputs up to j, so a chunk may be computed in pieces, or again,
 * with the same bits.
 */
interface Realization {
  /** How many past inputs the input array keeps ahead of the chunk's own. */
  int origin();

  /** Computes estimates. Those before {@code from} must have been computed. */
  void estimate(double[] input, int from, int to, double[] estimates);

  /** Computes the prediction of each input from those before it, after {@link #estimate}. */
  void predict(double[] input, int from, int to, double[] predictions);

  /** Predicts input j, after {@link #estimate} up to the start of its step. */
  double predict(double[] input, int j);

  /**
   * Returns whether the inputs below {@code to}, and the state before them, are so small that each
   * must be within the margin of its prediction. That costs far less than predicting.
   */
  boolean isCalm(double[] input, int to, double margin);

  /**
   * Ends the chunk, and gives the polynomial that best fits the input so far, in the next's index.
   */
  void fit(double[] input, int length, Polynomial trend);

  /** Then changes the state to what it would be had a polynomial been subtracted all along. */
  void subtract(double[] input, Polynomial trend);

  /** Changes the state to that of an input that has always been 0. */
  void clear(double[] input);
}
