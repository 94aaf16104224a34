package org.phasetrack.core.internal.follow;

import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Sums reduced samples into blocks of every length, by octaves, and chooses the length to measure
 * phase in: the shortest whose SNR makes the phase sure, or else the one with the best SNR.
 */
final class BlockCascade {
  private static final int OCTAVES = 13;

  /**
   * A block is lengthened below this SNR, at which its phase is a quarter turn off once in 2000.
   */
  private static final double LEAST_SNR = 6;

  /** It is halved if the half has so many times that SNR, which chance will not soon undo. */
  private static final double HYSTERESIS = 1.5;

  /**
   * Doubling a block doubles the SNR of a steady carrier. Below this gain, the carrier is spread.
   */
  private static final double WORTHWHILE = 1.3;

  /** Samples are clipped at this many times their mean power, which noise passes once in 400. */
  private static final double CLIP = 6;

  private static final double CLIP_MEMORY = 256;

  private final Octave[] octaves = new Octave[OCTAVES];
  private final double[] sample = new double[Octave.PARTS];
  private final int lowest;
  private int chosen;
  private double meanPower;

  /**
   * Builds the cascade.
   *
   * @param shape the gain of the filters before it, by cycles per reduced sample
   * @param lowest the first octave whose noise those filters have left flat
   * @param density of the noise, in reduced samples
   * @param coherent the reduced samples over which the carrier is known to keep its phase
   */
  BlockCascade(
      DoubleUnaryOperator shape, int lowest, double power, double density, double coherent) {
    this.lowest = lowest;
    chosen = lowest;
    for (int k = 0; k < OCTAVES; k++) {
      double known = Math.min(1, coherent / length(k));
      octaves[k] =
          new Octave(
              gain(shape, k, false),
              gain(shape, k, true),
              k - lowest,
              power * known * known,
              density);
      if (k > lowest && octaves[k - 1].meanSnr() < LEAST_SNR && 2 * length(k) <= coherent) {
        chosen = k;
      }
    }
    meanPower = power + density;
  }

  /** The reduced samples from one block of an octave to the next. */
  private static double length(int octave) {
    return 2 << octave;
  }

  /** The reduced samples from one chosen block to the next. */
  double length() {
    return length(chosen);
  }

  /**
   * Takes a reduced sample and its guide's phase, and returns whether a chosen block has ended.
   *
   * @param doubt the power that other carriers may have left in a block about this sample
   */
  boolean add(double re, double im, double guide, double doubt) {
    double power = re * re + im * im;
    double limit = CLIP * Math.max(meanPower, octave().power());
    // A sample in a burst of static is worth less, the stronger it is.
    double scale = power > limit ? Math.sqrt(Math.max(limit / power, 1 / CLIP) * limit / power) : 1;
    meanPower += (Math.min(power, limit) - meanPower) / CLIP_MEMORY;
    sample[0] = re * scale;
    sample[1] = im * scale;
    sample[2] = guide;
    sample[4] = doubt;
    double[] input = sample;
    int ended = 0;
    for (; ended < OCTAVES && octaves[ended].add(input); ended++) {
      input = octaves[ended].block();
    }
    return ended > chosen;
  }

  /** Takes whole turns from the guide's phase in all that it holds. */
  void subtractTurns(double whole) {
    for (Octave octave : octaves) {
      octave.subtractTurns(whole);
    }
  }

  /** The octave that is chosen. */
  Octave octave() {
    return octaves[chosen];
  }

  /** Chooses anew, after a block has been used. */
  void choose() {
    double snr = octave().meanSnr();
    if (!octave().isSettled()) {
      return;
    }
    if (chosen > lowest && octaves[chosen - 1].meanSnr() > Math.min(HYSTERESIS * LEAST_SNR, snr)) {
      chosen--;
    } else if (snr < LEAST_SNR
        && chosen + 1 < OCTAVES
        && octaves[chosen + 1].isSettled()
        && octaves[chosen + 1].meanSnr() > WORTHWHILE * snr) {
      chosen++;
    }
  }

  /** Integrates the power response of an octave's block, or of its second difference. */
  private static double gain(DoubleUnaryOperator shape, int octave, boolean side) {
    // Beyond six lobes of the triangle there is about a thousandth of the whole.
    double edge = Math.min(0.5, 6 / length(octave));
    int points = 48;
    double sum = 0;
    for (int i = 0; i < points; i++) {
      double f = (i + 0.5) * edge / points;
      double gain = shape.applyAsDouble(f);
      for (int k = 0; k <= octave; k++) {
        double cosine = Trig.cosine((float) Turns.wrap(f * (1 << k)));
        gain *= (side && k == octave ? 1 - cosine : 1 + cosine) / 2;
      }
      sum += gain * gain;
    }
    return 2 * sum * edge / points;
  }
}
