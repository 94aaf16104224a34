package org.phasetrack.stream;

/** Tells the ratios of sample rates that a decimator, interpolator or resampler would make. */
final class Ratios {
  /** The relative error of a ratio that has been through a few operations on doubles. */
  static final double EXACT = 1e-12;

  /**
   * The relative error of a ratio that is only nominal. An arbitrary resampler holds its ratio in a
   * float32, good to 1e-7, and a radio's true rate misses the one asked for by a few times that.
   */
  static final double NOMINAL = 1e-6;

  /** Rates this near each other are one rate, as asked for and as the hardware gives it. */
  static final double SAME_RATE = 0.02;

  /** The smaller of a resampler's two whole numbers is at most this: 1 MHz to 44.1 kHz. */
  private static final int MOST_PHASES = 441;

  private Ratios() {}

  static boolean agree(double a, double b, double tolerance) {
    return Math.abs(a - b) <= tolerance * Math.abs(b);
  }

  /** Returns whether a flowgraph might change a rate by this ratio on purpose. */
  static boolean isResampling(double ratio) {
    return !agree(ratio, 1, SAME_RATE) && isFraction(ratio, NOMINAL);
  }

  /** Returns whether a ratio is that of two whole numbers, of which one is small. */
  static boolean isFraction(double ratio, double tolerance) {
    double larger = Math.max(ratio, 1 / ratio);
    for (int phases = 1; phases <= MOST_PHASES && ratio > 0; phases++) {
      if (agree(Math.rint(larger * phases), larger * phases, tolerance)) {
        return true;
      }
    }
    return false;
  }
}
