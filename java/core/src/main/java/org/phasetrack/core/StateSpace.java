package org.phasetrack.core;

/**
 * A filter as w[n] = G w[n-1] + H x[n], y[n] = C w[n] (5.5). Immutable; each array is a copy.
 *
 * <p>The state of an IIR filter is the input, smoothed by the poles alone, and its successive
 * backward differences, each scaled by timescale / 2 pi. So a constant input x settles at (x, 0,
 * ...), and G and H depend only on the basis, timescale and poles. Unlike the paper's companion
 * form, this stays accurate at any timescale.
 *
 * <p>The state of an FIR filter is its past inputs, the newest first, and C is its taps.
 */
public final class StateSpace {
  /** The most states for which {@link #transition} writes out a matrix. */
  public static final int MAX_MATRIX_SIZE = 256;

  /** Null for a delay line. */
  private final double[][] transition;

  private final double[] input;
  private final double[] output;

  StateSpace(double[][] transition, double[] input, double[] output) {
    this.transition = transition;
    this.input = input;
    this.output = output;
  }

  static StateSpace delayLine(double[] taps) {
    double[] input = new double[taps.length];
    input[0] = 1;
    return new StateSpace(null, input, taps);
  }

  /** Returns the number of states. */
  public int size() {
    return input.length;
  }

  /**
   * Returns G, by rows.
   *
   * @throws IllegalStateException above {@link #MAX_MATRIX_SIZE} states, which only an FIR filter
   *     has: its G just moves each state down by one
   */
  public double[][] transition() {
    if (size() > MAX_MATRIX_SIZE) {
      throw new IllegalStateException(
          "A delay line of " + size() + " taps is too long to write as a matrix. Use its taps.");
    }
    double[][] rows = new double[size()][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = transition == null ? new double[rows.length] : transition[i].clone();
      if (transition == null && i > 0) {
        rows[i][i - 1] = 1;
      }
    }
    return rows;
  }

  /** Returns H. */
  public double[] input() {
    return input.clone();
  }

  /** Returns C. */
  public double[] output() {
    return output.clone();
  }
}
