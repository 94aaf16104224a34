package org.phasetrack.core.internal.follow;

import java.util.ArrayList;
import java.util.List;

/**
 * One account of how a carrier's phase moves: a cubic whose last term wanders, and perhaps a
 * disturbance of the phase alone.
 *
 * @param bandwidth in radians for each block: the corner of the smoother that suits the wander
 * @param keyed whether the phase starts anew whenever the carrier has been off
 * @param diffusion the variance that fading adds to the phase in a block, over that of a
 *     measurement
 */
record Model(double bandwidth, boolean keyed, double diffusion) {
  /** Only a signal of 90 dB in a block could use a wider one. */
  private static final double WIDEST = 8;

  /** The narrowest then remembers some thousands of blocks. */
  private static final int STEPS = 27;

  /** Diffusion would hide the lag of a model narrower than this step, of 64 blocks to a radian. */
  private static final int LAST_DIFFUSED = 18;

  private static final double[] DIFFUSIONS = {0.05, 0.5, 5, 50, 800, 13e3, 200e3};

  /**
   * Bandwidths are half an octave apart, or an octave where fading makes the choice matter less.
   */
  static List<Model> all() {
    List<Model> models = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      double bandwidth = WIDEST * Math.pow(2, -step / 2.0);
      models.add(new Model(bandwidth, false, 0));
      // A filter that remembers only a block or two forgets the phase across a gap anyway.
      if (bandwidth < 0.5) {
        models.add(new Model(bandwidth, true, 0));
      }
      for (double diffusion : DIFFUSIONS) {
        // A wander that is wider than the diffusion's own corner would hide it.
        if (step % 2 == 0
            && bandwidth < Math.min(1, Math.sqrt(diffusion))
            && step <= LAST_DIFFUSED) {
          models.add(new Model(bandwidth, false, diffusion));
        }
      }
    }
    return List.copyOf(models);
  }
}
