package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Turns;

/**
 * Watches a grown chunk block by block, so that a change in the signal is seen as soon as it would
 * be with short chunks. Any change ends the chunk there.
 */
final class ChangeDetector {
  /** The most noise, over the carrier's power, in which chunks grow. */
  private static final double QUIET = 0.04;

  /** In rad: the corrections that let chunks grow, and the error at which they end. */
  private static final double GREATEST_TOLERANCE = 0.25;

  private static final double OFF_COURSE = 0.55;
  private static final double LEVEL_CHANGE = 0.4;
  private static final double NOISE_CHANGE = 3;

  /** The blocks so far, each as if its mean had no quadrature part. */
  private final Sums steady = new Sums();

  /** The last steady block's error, in turns. */
  private double error;

  /** The tolerance for {@code ChunkGrowth.steer}: a few times what the noise alone would cause. */
  static double tolerance(double noise) {
    return noise < QUIET ? Math.min(GREATEST_TOLERANCE, 3 * Math.sqrt(noise)) / Turns.RADIANS : 0;
  }

  /** Copies out the sums of the steady blocks. */
  Sums steady(Sums into) {
    return into.set(steady);
  }

  int steadySamples() {
    return (int) steady.count();
  }

  double error() {
    return error;
  }

  void clear() {
    steady.clear();
    error = 0;
  }

  /** Returns whether a block is like those before it, and if so counts it. */
  boolean accepts(Sums block, double noise) {
    double each = 1 / block.count();
    double re = block.excess() * each;
    double im = block.quadratureSum() * each;
    double scatter = block.squares() * each - (re * re + im * im);
    double level = 2 * re + re * re + im * im;
    if (!(Math.abs(im) < OFF_COURSE
        && Math.abs(level) < LEVEL_CHANGE
        && re > -LEVEL_CHANGE
        && scatter < NOISE_CHANGE * noise
        && scatter * NOISE_CHANGE > noise)) {
      return false;
    }
    double rise = level / 2;
    double squares = (rise * rise + scatter) * block.count() + scatter;
    steady.set(
        steady.count() + block.count(),
        steady.excess() + rise * block.count(),
        0,
        steady.squares() + squares);
    error = im / Turns.RADIANS;
    return true;
  }
}
