package org.phasetrack.core.internal.follow;

import org.phasetrack.core.internal.kernel.Turns;

/**
 * One stage of a cascade that halves the rate. Its outputs are <i>blocks</i>: sums of the samples
 * under triangular windows that overlap by half. It measures the carrier's power in them, and the
 * noise just beside them, which is the second difference of its inputs.
 */
final class Octave {
  /** The blocks over which the noise is averaged, which fixes it to 11%. */
  private static final double NOISE_MEMORY = 128;

  /** The blocks over which the carrier's power is averaged. */
  private static final double POWER_MEMORY = 64;

  /**
   * The mean log of an exponential variable is less than the log of its mean by Euler's constant.
   */
  private static final double EULER = 0.5772156649;

  /** A block's SNR is taken to be at most this, 90 dB, which is what float samples can show. */
  private static final double GREATEST_SNR = 1e9;

  /** The chance that a carrier is keyed on or off from one block to the next. */
  private static final double SWITCHING = 0.05;

  /** An input is I, Q, the guide's phase, the burst level, and the power left by other carriers. */
  static final int PARTS = 5;

  /** The last two inputs, and the last output. */
  private final double[] older = new double[PARTS];

  private final double[] newer = new double[PARTS];
  private final double[] block = new double[PARTS];

  /** For noise of unit density: the variance of a block, and that of a second difference. */
  private final double blockGain;

  private final double sideGain;

  /**
   * The burst level is the noise now over its average. This is the highest that chance explains.
   */
  private final double burstSlack;

  private final boolean measuresBursts;
  private long taken;
  private double logDensity;
  private double noiseCount;
  private double power;
  private double powerCount;
  private double onChance = 0.5;
  private double noise;
  private double snr;
  private double evidence;

  /**
   * Makes a stage, with a first guess that is worth a few blocks.
   *
   * @param above how many stages it is above the one that measures the burst level
   */
  Octave(double blockGain, double sideGain, int above, double power, double density) {
    this.blockGain = blockGain;
    this.sideGain = sideGain;
    this.power = power;
    measuresBursts = above == 0;
    // The level is a mean of 2^above exponential variables, and so seldom three deviations high.
    burstSlack = 1 + 3 / Math.sqrt(Math.scalb(1.0, above));
    logDensity = Math.log(density);
    noiseCount = 4;
    powerCount = 2;
  }

  /** Takes an input, and returns whether that ends a block. */
  boolean add(double[] input) {
    boolean ends = taken >= 2 && taken % 2 == 0;
    taken++;
    if (ends) {
      for (int i = 0; i < block.length; i++) {
        block[i] = (older[i] + 2 * newer[i] + input[i]) / 4;
      }
      double sideRe = (older[0] - 2 * newer[0] + input[0]) / 4;
      double sideIm = (older[1] - 2 * newer[1] + input[1]) / 4;
      measure((sideRe * sideRe + sideIm * sideIm) / sideGain);
    }
    for (int i = 0; i < block.length; i++) {
      older[i] = newer[i];
      newer[i] = input[i];
    }
    return ends;
  }

  /** Takes whole turns from the guide's phase in all that it holds. */
  void subtractTurns(double whole) {
    older[2] -= whole;
    newer[2] -= whole;
    block[2] -= whole;
  }

  /** The latest block, as {@link #add} takes it. */
  double[] block() {
    return block;
  }

  /** The latest block's phase, in turns, with the guide put back. */
  double phase() {
    return block[2] + Math.atan2(block[1], block[0]) / Turns.RADIANS;
  }

  /** The latest block's power over the noise in it. */
  double snr() {
    return snr;
  }

  /**
   * The same for a block in which the carrier is on, on average, with the noise's share taken out.
   */
  double meanSnr() {
    return Math.min(GREATEST_SNR, power / (density() * blockGain));
  }

  /** The chance that the carrier was on in the latest block, from its power alone. */
  double onChance() {
    return onChance;
  }

  /** The latest block's log likelihood ratio, of a fading carrier to noise alone. */
  double evidence() {
    return evidence;
  }

  /** The power of the noise in the latest block. */
  double noise() {
    return noise;
  }

  double power() {
    return power;
  }

  double density() {
    return Math.exp(logDensity);
  }

  double blockGain() {
    return blockGain;
  }

  /** Whether its figures rest on enough blocks to choose by: ten fix the power to a third. */
  boolean isSettled() {
    return powerCount >= 10;
  }

  private void measure(double side) {
    double own = block[0] * block[0] + block[1] * block[1];
    double density = density();
    if (measuresBursts) {
      block[3] = side / density;
    }
    double plain =
        Math.max(density * blockGain * Math.max(1, block[3] / burstSlack), own / GREATEST_SNR);
    noise = plain + block[4];
    // The mean of logs follows a fall as fast as a rise, and heeds the edges of keying little.
    if (side > 0 || own > 0) {
      noiseCount = Math.min(NOISE_MEMORY, noiseCount + 1);
      double floor = power / GREATEST_SNR / blockGain;
      logDensity += (Math.log(Math.max(side, floor)) + EULER - logDensity) / noiseCount;
    }
    snr = own / noise;
    double expected = Math.max(1, Math.min(GREATEST_SNR, power / noise));
    evidence = snr * expected / (1 + expected) - Math.log1p(expected);
    double prior = SWITCHING + (1 - 2 * SWITCHING) * onChance;
    onChance = 1 / (1 + (1 - prior) / prior * Math.exp(-evidence));
    // A block that other carriers may have spoilt says less about the power of this one.
    double weight = onChance * (plain / noise);
    powerCount = Math.min(POWER_MEMORY, powerCount + weight);
    // A fading carrier passes ten times its mean power once in 20000 blocks. More is a burst.
    power += (Math.min(own - plain, 10 * (power + plain)) - power) * weight / powerCount;
    power = Math.max(power, density * blockGain / 100);
  }
}
