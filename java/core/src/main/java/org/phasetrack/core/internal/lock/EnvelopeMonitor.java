package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Planar;

/**
 * Tells a signal of constant envelope from noise, whatever its frequency does, by the second and
 * fourth moments of the magnitude. Their ratio is 2 for Gaussian noise and 1 for a clean signal. In
 * between it is 2 - s^2, where s is the signal's share of the power.
 *
 * <p>Noise that a filter has narrowed is nearly constant within a block. So the ratio is also taken
 * between blocks half a timescale apart, and the slow mean of its excess is added.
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

  /** White noise gives this excess, since a block's power has a relative variance of 1 / BLOCK. */
  private static final double WHITE_EXCESS = 2.0 / BLOCK;

  /**
   * The excess is averaged over so many distances between the blocks. One value deviates by 1.2 in
   * narrow noise, so the mean does by 0.12, and a lock is over four deviations away.
   */
  private static final double EXCESS_MEMORY = 48;

  /** Until it has been measured the excess is taken for 1, with the weight of so many distances. */
  private static final double PRIOR_WEIGHT = 2;

  /** The blocks from one that is kept for comparison to the next. */
  private final int distance;

  private int untilKept;
  private double keptSecond;
  private double keptFourth;
  private double keptRatio;
  private double excess;
  private double excessWeight;
  private final double blocks;
  private double level;
  private int filled;
  private double second;
  private double fourth;
  private double ratio;
  private boolean present;

  EnvelopeMonitor(double timescale, double oversampling) {
    blocks = Math.max(LEAST_BLOCKS * oversampling, timescale / BLOCK);
    distance = (int) Math.ceil(timescale / 2 / BLOCK);
  }

  void reset() {
    filled = 0;
    second = 0;
    fourth = 0;
    level = 0;
    ratio = 2;
    present = false;
    untilKept = 1;
    keptSecond = 0;
    excess = 1;
    excessWeight = PRIOR_WEIGHT;
  }

  void takeOver(EnvelopeMonitor old) {
    reset();
    ratio = old.ratio;
    excess = old.excess;
    excessWeight = old.excessWeight;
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
    if (--untilKept == 0) {
      compareWithKept(own);
    }
    present = ratio + Math.max(0, excess - WHITE_EXCESS) < (present ? UNLOCK_ABOVE : LOCK_BELOW);
    filled = 0;
    second = 0;
    fourth = 0;
    return true;
  }

  private void compareWithKept(double own) {
    if (second > 0 && keptSecond > 0) {
      double across = Math.min(4, BLOCK * (fourth + keptFourth) / (2 * second * keptSecond));
      excessWeight = Math.min(EXCESS_MEMORY, excessWeight + 1);
      excess += (across - (own + keptRatio) / 2 - excess) / excessWeight;
    }
    untilKept = distance;
    keptSecond = second;
    keptFourth = fourth;
    keptRatio = own;
  }

  boolean present() {
    return present;
  }

  double snr() {
    double share = Math.sqrt(Math.max(0, 2 - ratio));
    return share < 1 ? share / (1 - share) : Double.MAX_VALUE;
  }
}
