package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Planar;

/**
 * Tells a signal of constant envelope from noise, whatever its frequency does, by the second and
 * fourth moments of the magnitude. Their ratio is 2 for Gaussian noise and 1 for a clean signal. In
 * between it is 2 - s^2, where s is the signal's share of the power.
 */
final class EnvelopeMonitor {
  /** In noise, the ratio from a block of so many samples has a deviation of 0.47, by simulation. */
  static final int BLOCK = 16;

  /**
   * The least memory, in blocks of independent samples. It divides that deviation by sqrt(19), so
   * that noise alone is 4.6 deviations above {@link #LOCK_BELOW}.
   */
  private static final double LEAST_BLOCKS = 10;

  /** This ratio is an SNR of 3.8 dB. */
  private static final double LOCK_BELOW = 1.5;

  /** This ratio is an SNR of 0.8 dB, which leaves 3 dB of hysteresis. */
  private static final double UNLOCK_ABOVE = 1.7;

  /** A signal is strong below this ratio, which is an SNR of 7.1 dB. */
  private static final double STRONG_BELOW = 1.3;

  /**
   * A strong signal has ended as soon as a block's power falls by this factor. At 7.1 dB the noise
   * is a sixth of the whole power. FskTest fails without it.
   */
  private static final double FALL = 6;

  private final double blocks;
  private double level;
  private int filled;
  private double second;
  private double fourth;
  private double ratio;
  private boolean present;

  EnvelopeMonitor(double timescale, double oversampling) {
    blocks = Math.max(LEAST_BLOCKS * oversampling, timescale / BLOCK);
  }

  void reset() {
    filled = 0;
    second = 0;
    fourth = 0;
    level = 0;
    ratio = 2;
    present = false;
  }

  void takeOver(EnvelopeMonitor old) {
    reset();
    ratio = old.ratio;
    present = old.present;
  }

  /** The samples until the next verdict. */
  int remaining() {
    return BLOCK - filled;
  }

  /** Adds at most {@link #remaining} samples, and returns whether there is a new verdict. */
  boolean add(Planar samples, int from, int count) {
    for (int j = from; j < from + count; j++) {
      double power =
          (double) samples.re[j] * samples.re[j] + (double) samples.im[j] * samples.im[j];
      second += power;
      fourth += power * power;
    }
    filled += count;
    if (filled < BLOCK) {
      return false;
    }
    // Each block is judged against its own level, so that no burst outweighs what follows it.
    double own = second > 0 ? Math.min(4, (BLOCK - 1) * fourth / (second * second - fourth)) : 2;
    // The cap of 4 above is four deviations over the ratio of noise. The level below follows about
    // four blocks, and one burst can raise it by only a quarter.
    ratio = ratio < STRONG_BELOW && second * FALL < level ? 2 : ratio + (own - ratio) / blocks;
    level = present ? level + (Math.min(second, 2 * level) - level) / 4 : second;
    present = ratio < (present ? UNLOCK_ABOVE : LOCK_BELOW);
    filled = 0;
    second = 0;
    fourth = 0;
    return true;
  }

  boolean present() {
    return present;
  }

  double snr() {
    double share = Math.sqrt(Math.max(0, 2 - ratio));
    return share < 1 ? share / (1 - share) : Double.MAX_VALUE;
  }
}
