package org.phasetrack.core;

/** Complex samples with I and Q apart, padded for the {@link Kernels}. */
final class Planar {
  /** The most samples that pass through the tracker's stages at once: they stay in the L1 cache. */
  static final int BATCH = 512;

  final float[] re;
  final float[] im;

  Planar(int capacity) {
    re = new float[capacity + Kernels.PAD];
    im = new float[capacity + Kernels.PAD];
  }

  void copy(int from, Planar target, int at, int count) {
    System.arraycopy(re, from, target.re, at, count);
    System.arraycopy(im, from, target.im, at, count);
  }
}
