package org.phasetrack.core;

import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Transforms that run on the caller's thread, and a window to go with them. */
final class Fourier {
  static {
    // JTransforms would start a pool of threads for long transforms.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private Fourier() {}

  static FloatFFT_1D plan(int size) {
    return new FloatFFT_1D(size);
  }

  /** Returns the least power of two that is at least {@code wanted}, within limits that are too. */
  static int size(double wanted, int least, int most) {
    return 2 * Integer.highestOneBit((int) Math.max(least, Math.min(most, Math.ceil(wanted))) - 1);
  }

  /** Nuttall's window on [-1, 1]: 1 in the middle, with side lobes 93 dB down. */
  static double window(double x) {
    double angle = Math.PI * x;
    return 0.355768
        + 0.487396 * Math.cos(angle)
        + 0.144232 * Math.cos(2 * angle)
        + 0.012604 * Math.cos(3 * angle);
  }
}
