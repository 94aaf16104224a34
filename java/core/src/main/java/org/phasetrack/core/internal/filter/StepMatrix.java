package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;

/**
 * A matrix that takes a step's inputs, followed by its first state, to the step's outputs and
 * perhaps the next state. It is cut into parts a vector high, which are multiplied two at a time.
 */
final class StepMatrix {
  private static final Kernels KERNELS = Kernels.FASTEST;

  private final long[][] parts;

  /** For each part, whether it gives states and not outputs, and where its first product goes. */
  private final boolean[] givesState;

  private final int[] places;
  private final int order;

  /** Whether the next state takes more than one pair of parts, which must then keep in step. */
  private final boolean stepwise;

  /** Takes the columns for the next state, or null, and those for the outputs. */
  StepMatrix(double[][] toState, double[][] toOutput) {
    int rows = KERNELS.rows();
    order = Math.max(Chunk.LEAST_ORDER, toOutput.length - Chunk.STEP);
    int height = toState == null ? 0 : Math.max(Chunk.STEP, order);
    int stateParts = (height + rows - 1) / rows;
    int count = stateParts + Chunk.STEP / rows;
    stepwise = stateParts > 2;
    parts = new long[count + count % 2][];
    givesState = new boolean[parts.length];
    places = new int[parts.length];
    for (int i = 0; i < parts.length; i++) {
      // An odd part out is paired with itself.
      givesState[i] = i < stateParts;
      int row = rows * (givesState[i] ? i : Math.min(i, count - 1) - stateParts);
      parts[i] = KERNELS.pack(givesState[i] ? toState : toOutput, row, order);
      places[i] = givesState[i] ? Chunk.STEP + Chunk.place(row) : Chunk.LEAD + row;
    }
  }

  /** Computes each step that overlaps [from, to). Output j goes to {@code out[Chunk.LEAD + j]}. */
  void apply(double[] in, double[] states, int from, int to, double[] out) {
    for (int j = from & -Chunk.STEP; j < to; ) {
      int end = stepwise ? j + Chunk.STEP : to;
      for (int i = 0; i < parts.length; i += 2) {
        KERNELS.multiply(
            parts[i],
            givesState[i] ? states : out,
            places[i],
            parts[i + 1],
            givesState[i + 1] ? states : out,
            places[i + 1],
            order,
            states,
            in,
            j,
            end);
      }
      j = end;
    }
  }
}
