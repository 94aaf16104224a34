package org.phasetrack.core;

import java.util.ArrayList;
import java.util.List;

/**
 * A matrix that takes a step's inputs, followed by its first state, to the step's outputs and
 * perhaps the next state. It is cut into parts a vector high, which are multiplied two at a time.
 */
final class StepMatrix {
  static final int STEP = 8;

  /** So many columns of state are always there, so that the kernels can write them out. */
  static final int LEAST_ORDER = 5;

  private static final int ROWS = Kernels.FASTEST.rows();

  private final Part[] parts;
  private final double[] states;

  /** Whether the next state takes more than one pair of parts, which must then keep in step. */
  private final boolean stepwise;

  /** Some rows. The products for the step from input j go to {@code out[at + j]}. */
  static final class Part {
    /** Those that are not padding. */
    final double[][] rows;

    /**
     * The same column after column, as the bits of doubles. No store of a double can change a
     * {@code long}, so the JIT keeps these in registers for a whole chunk, which halves the time.
     */
    final long[] bits;

    final int order;
    final double[] out;
    final int at;

    Part(double[][] columns, int first, int height, double[] out, int at) {
      order = Math.max(LEAST_ORDER, columns.length - STEP);
      rows = new double[Math.max(0, Math.min(height, columns[0].length - first))][STEP + order];
      bits = new long[(STEP + order) * height];
      for (int k = 0; k < columns.length; k++) {
        for (int row = 0; row < rows.length; row++) {
          rows[row][k] = columns[k][first + row];
          bits[k * height + row] = Double.doubleToLongBits(rows[row][k]);
        }
      }
      this.out = out;
      this.at = at;
    }
  }

  /**
   * Takes the columns for the next state, or null, and those for the outputs.
   *
   * @param out takes output j at {@code Curve.LEAD + j}
   */
  StepMatrix(double[][] toState, double[] states, double[][] toOutput, double[] out) {
    this.states = states;
    int height = toState == null ? 0 : Math.max(STEP, toState.length - STEP);
    stepwise = height > 2 * ROWS;
    List<Part> list = new ArrayList<>();
    for (int row = 0; row < height; row += ROWS) {
      list.add(new Part(toState, row, ROWS, states, STEP + place(row)));
    }
    for (int row = 0; row < STEP; row += ROWS) {
      list.add(new Part(toOutput, row, ROWS, out, Curve.LEAD + row));
    }
    if (list.size() % 2 == 1) {
      list.add(list.get(list.size() - 1));
    }
    parts = list.toArray(new Part[0]);
  }

  /**
   * Where state k lies, from the index of its step's first input. With one fixed stride the JIT
   * checks the bounds once for a whole loop, so states past a step's worth go in a second plane.
   */
  static int place(int k) {
    return k < STEP ? k : Curve.MAX_LENGTH + k;
  }

  static double[] newStates() {
    return new double[2 * (Curve.MAX_LENGTH + STEP)];
  }

  /** Computes each step that overlaps [from, to). */
  void apply(double[] in, int from, int to) {
    for (int j = from & -STEP; j < to; ) {
      int end = stepwise ? j + STEP : to;
      for (int i = 0; i < parts.length; i += 2) {
        Kernels.FASTEST.multiply(parts[i], parts[i + 1], states, in, j, end);
      }
      j = end;
    }
  }
}
