package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Turns;

/**
 * Watches a grown chunk block by block, so that a change in the signal is seen as soon as it would
 * be with short chunks. Any change ends the chunk there.
 */
final class ChangeDetector {
  /**
   * The most noise, over the carrier's power, in which chunks grow: an SNR of 14 dB. The mean of a
   * block of 16 then has a deviation of at most sqrt(0.04 / 32) = 0.035 in each part.
   */
  private static final double QUIET = 0.04;

  /**
   * In rad: the greatest correction that lets chunks grow. Twice it stops the growth, just short of
   * {@link #GREATEST_ERROR}. It is a choice that no test calibrates.
   */
  private static final double GREATEST_TOLERANCE = 0.25;

  /**
   * The sine of the phase error that ends a chunk. It is empirical:
   * ChunkGrowthTest.smallStepInFrequencyKeepsLock fails without it.
   */
  private static final double GREATEST_ERROR = 0.55;

  /**
   * The relative change of power that ends a chunk. It is over five deviations of a block's power,
   * which is 2 * 0.035 at most.
   */
  private static final double LEVEL_CHANGE = 0.4;

  /**
   * The factor, up or down, by which a block's scatter must differ from the noise to end a chunk.
   * Gaussian noise does that in about one block of 16 in 2000, which costs only time.
   */
  private static final double NOISE_CHANGE = 3;

  /** The blocks so far, each as if its mean had no quadrature part. */
  private final Sums steady = new Sums();

  /** The last steady block's error, in turns. */
  private double error;

  /**
   * Returns the tolerance for {@code ChunkGrowth.steer}, in turns. One sample's phase has a
   * deviation of sqrt(noise / 2) rad, so this is about four of those.
   */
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
    if (!(Math.abs(im) < GREATEST_ERROR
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
