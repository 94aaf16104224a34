package org.phasetrack.core;

import org.phasetrack.core.internal.design.Recursion;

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

  private final Recursion recursion;

  StateSpace(Recursion recursion) {
    this.recursion = recursion;
  }

  /** Returns the number of states. */
  public int size() {
    return recursion.size();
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
    return recursion.transition();
  }

  /** Returns H. */
  public double[] input() {
    return recursion.input();
  }

  /** Returns C. */
  public double[] output() {
    return recursion.output();
  }
}
