package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Mixes a block of samples down by one frequency, and sums it under each of the three pieces of a
 * quadratic B-spline. It works from tables, with no sine for each sample.
 */
final class BlockMixer {
  /** A sum this large may hold a sample that counts as missing. */
  private static final float SUSPECT = Kernels.LARGEST / 1024;

  private final int length;
  private final float[] cos;
  private final float[] sin;
  private final float[] rising;
  private final float[] falling;
  private final float[] cleaned;
  private final float[] lanes = new float[Kernels.PAD];

  /**
   * I and Q of the plain sum, of that under the rising piece, and of that under the falling one.
   */
  private final double[] sums = new double[6];

  BlockMixer(int length) {
    this.length = length;
    cos = new float[2 * length];
    sin = new float[2 * length];
    rising = new float[2 * length];
    falling = new float[2 * length];
    cleaned = new float[2 * length];
    for (int i = 0; i < 2 * length; i++) {
      double u = (double) (i >> 1) / length;
      rising[i] = (float) (u * u / 2);
      falling[i] = (float) ((1 - u) * (1 - u) / 2);
    }
  }

  /** Sets the frequency, in cycles per sample. */
  void tune(double frequency) {
    double stepRe = Math.cos(Turns.RADIANS * frequency);
    double stepIm = Math.sin(Turns.RADIANS * frequency);
    double re = 1.0 / length;
    double im = 0;
    for (int i = 0; i < 2 * length; i += 2) {
      cos[i] = (float) re;
      cos[i + 1] = (float) re;
      sin[i] = (float) im;
      sin[i + 1] = (float) -im;
      double next = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = next;
    }
  }

  /** Sums the block that starts at a sample, whose mixing starts from a phase of 0. */
  void sum(float[] iq, int offset) {
    Kernels.FASTEST.mixAndSum(iq, offset, length, cos, sin, rising, falling, lanes);
    if (!gather()) {
      for (int i = 0; i < cleaned.length; i++) {
        float x = iq[2 * offset + i];
        cleaned[i] = Math.abs(x) <= Kernels.LARGEST ? x : 0;
      }
      Kernels.FASTEST.mixAndSum(cleaned, 0, length, cos, sin, rising, falling, lanes);
      gather();
    }
  }

  /** Returns I (0) or Q (1) of the sum under the piece that rises from 0. */
  double rising(int part) {
    return sums[2 + part];
  }

  double middle(int part) {
    return sums[part] - sums[2 + part] - sums[4 + part];
  }

  double falling(int part) {
    return sums[4 + part];
  }

  /** Adds up the lanes, and returns whether the samples were all sound. */
  private boolean gather() {
    for (int k = 0; k < 3; k++) {
      int i = 8 * k;
      sums[2 * k] = (lanes[i] + lanes[i + 2]) + (lanes[i + 4] + lanes[i + 6]);
      sums[2 * k + 1] = (lanes[i + 1] + lanes[i + 3]) + (lanes[i + 5] + lanes[i + 7]);
    }
    return Math.abs(sums[0]) + Math.abs(sums[1]) < SUSPECT;
  }
}
