package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Planar;

/**
 * Tells whether a carrier's phase carried on across a retune. It compares the mean angle of the
 * samples just after with the prediction, before the loop has had time to follow a step.
 */
final class PhaseStepTest {
  /** In timescales. The loop takes up about half of a step in this time. */
  private static final double WINDOW = 0.125;

  /** Fewer samples than a step of the filter would show too little. */
  private static final int LEAST_SAMPLES = Chunk.STEP;

  /**
   * In rad. The prediction may itself be off by 0.21 rms at a chunk's end, and a step below this
   * cannot cost a turn.
   */
  private static final double LEAST_STEP = 0.6;

  /** Noise alone passes so many standard deviations once in 16000 retunes. */
  private static final double DEVIATIONS = 4;

  private long ahead;
  private long left;
  private long length;
  private double re;
  private double im;

  /** Begins a test after so many samples, unless one is under way. */
  void begin(long samples, double timescale) {
    if (left == 0) {
      ahead = samples;
      length = Math.max(LEAST_SAMPLES, (long) (WINDOW * timescale));
      left = length;
      re = 0;
      im = 0;
    }
  }

  void cancel() {
    left = 0;
  }

  boolean isPending() {
    return left > 0;
  }

  /** The samples until the verdict; the largest long if no test is under way. */
  long remaining() {
    return left == 0 ? Long.MAX_VALUE : ahead + left;
  }

  /**
   * Takes samples that were turned back by the prediction, and returns whether the verdict is in.
   */
  boolean add(Planar z, int from, int to) {
    if (left == 0) {
      return false;
    }
    int skipped = (int) Math.min(ahead, to - from);
    ahead -= skipped;
    for (int j = from + skipped; j < to; j++, left--) {
      re += z.re[j];
      im += z.im[j];
    }
    return left == 0;
  }

  /** Gives the verdict, for a noise density over the carrier's power. */
  boolean hasStepped(double density) {
    double deviation = Math.sqrt(density / 2 / (double) length);
    return Math.abs(Math.atan2(im, re)) > Math.max(LEAST_STEP, DEVIATIONS * deviation);
  }
}
