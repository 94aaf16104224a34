package org.phasetrack.core.internal.analysis;

import org.phasetrack.core.Design;
import org.phasetrack.core.StateSpace;
import org.phasetrack.core.internal.design.Vectors;

/** A design's response to a unit step, one sample at a time, since it can be millions long. */
final class StepResponse {
  /** The slowest pole of any basis has decayed by nine digits after this many timescales. */
  private static final int TIMESCALES = 16;

  /** The number of samples after which the response has stopped changing. */
  final int length;

  /** Null for an FIR filter. */
  private final double[][] transition;

  private final double[] output;

  /** The state less its final value, which is (1, 0, ...). */
  private double[] state;

  private double[] spare;
  private double sum;
  private int position;

  StepResponse(Design design) {
    boolean fir = design.poles().isEmpty();
    StateSpace system = design.stateSpace();
    output = system.output();
    length = fir ? output.length : (int) (TIMESCALES * design.timescale());
    transition = fir ? null : system.transition();
    state = new double[design.poles().size() + 1];
    spare = state.clone();
    state[0] = -1;
  }

  /** Returns how many samples pass before the response stays this close to 1. */
  static int settling(Design design, double tolerance) {
    StepResponse step = new StepResponse(design);
    int samples = 0;
    for (int n = 1; n <= step.length; n++) {
      if (Math.abs(step.next() - 1) > tolerance) {
        samples = n;
      }
    }
    return samples;
  }

  double next() {
    if (transition == null) {
      sum += output[position++];
      return sum;
    }
    double[] previous = state;
    state = spare;
    spare = previous;
    for (int i = 0; i < transition.length; i++) {
      state[i] = Vectors.dot(transition[i], previous);
    }
    return 1 + Vectors.dot(output, state);
  }
}
