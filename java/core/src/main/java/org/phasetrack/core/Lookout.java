package org.phasetrack.core;

/**
 * Watches a {@link Cruise} block by block, so that a change in the signal is seen as soon as it
 * would be with short chunks. Any change ends the chunk there.
 */
final class Lookout {
  /** The most noise, over the carrier's power, in which to cruise. */
  private static final double QUIET = 0.04;

  /** In rad: the corrections that let chunks grow, and the error at which they end. */
  private static final double GREATEST_TOLERANCE = 0.25;

  private static final double OFF_COURSE = 0.55;
  private static final double LEVEL_CHANGE = 0.4;
  private static final double NOISE_CHANGE = 3;

  /** The blocks so far, each as if its mean had no quadrature part. */
  final Sums steady = new Sums();

  /** The last steady block's error, in turns. */
  double error;

  /** The tolerance for {@link Cruise#steer}: a few times what the noise alone would cause. */
  static double tolerance(double noise) {
    return noise < QUIET ? Math.min(GREATEST_TOLERANCE, 3 * Math.sqrt(noise)) / Turns.RADIANS : 0;
  }

  void clear() {
    steady.clear();
    error = 0;
  }

  /** Returns whether a block is like those before it, and if so counts it. */
  boolean accepts(Sums block, double noise) {
    double each = 1 / block.count;
    double re = block.re * each;
    double im = block.im * each;
    double scatter = block.squares * each - (re * re + im * im);
    double level = 2 * re + re * re + im * im;
    if (!(Math.abs(im) < OFF_COURSE
        && Math.abs(level) < LEVEL_CHANGE
        && re > -LEVEL_CHANGE
        && scatter < NOISE_CHANGE * noise
        && scatter * NOISE_CHANGE > noise)) {
      return false;
    }
    double rise = level / 2;
    steady.count += block.count;
    steady.re += rise * block.count;
    steady.squares += (rise * rise + scatter) * block.count + scatter;
    error = im / Turns.RADIANS;
    return true;
  }
}
