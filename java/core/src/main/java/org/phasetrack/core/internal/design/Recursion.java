package org.phasetrack.core.internal.design;

/**
 * A filter as w[n] = G w[n-1] + H x[n], y[n] = C w[n]. The public {@code StateSpace} documents it.
 */
public final class Recursion {
  /** Null for a delay line. */
  private final double[][] transition;

  private final double[] input;
  private final double[] output;

  Recursion(double[][] transition, double[] input, double[] output) {
    this.transition = transition;
    this.input = input;
    this.output = output;
  }

  static Recursion delayLine(double[] taps) {
    double[] input = new double[taps.length];
    input[0] = 1;
    return new Recursion(null, input, taps);
  }

  /** Returns the number of states. */
  public int size() {
    return input.length;
  }

  /** Returns G, by rows. */
  public double[][] transition() {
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
