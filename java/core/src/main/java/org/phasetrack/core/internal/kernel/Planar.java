package org.phasetrack.core.internal.kernel;

/** Complex samples with I and Q apart, padded for the {@link Kernels}. */
public final class Planar {
  /** The most samples that pass through the tracker's stages at once: they stay in the L1 cache. */
  public static final int BATCH = 512;

  public final float[] re;
  public final float[] im;

  public Planar(int capacity) {
    re = new float[capacity + Kernels.PAD];
    im = new float[capacity + Kernels.PAD];
  }

  /** Takes {@code count} interleaved samples, as {@link Kernels#split} does. */
  public void split(float[] iq, int offset, int count) {
    Kernels.FASTEST.split(iq, offset, count, re, im);
  }

  /** Writes the first {@code count} samples interleaved, from sample {@code offset} of iq. */
  public void join(int count, float[] iq, int offset) {
    Kernels.FASTEST.join(re, im, count, iq, offset);
  }

  /**
   * Turns sample {@code at + j} back into the target's sample j, as {@link Kernels#rotate} does.
   */
  public void rotate(
      int at, float[] turns, int from, int to, float gain, float limit, Planar target) {
    Kernels.FASTEST.rotate(re, im, at, turns, from, to, gain, limit, target.re, target.im);
  }

  public void copy(int from, Planar target, int at, int count) {
    System.arraycopy(re, from, target.re, at, count);
    System.arraycopy(im, from, target.im, at, count);
  }
}
