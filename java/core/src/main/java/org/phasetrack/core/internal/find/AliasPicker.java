package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Chooses among the carriers that an exponent cannot tell apart, which lie the sample rate over the
 * exponent from each other. It takes the one nearest the middle of the signal's own spectrum, which
 * the mean step in angle shows unless there is only one sample to a symbol.
 */
public final class AliasPicker {
  /**
   * The mean step's power over what chance would give. Below it the alias nearest 0 is taken. For
   * random steps that ratio is about exponential, so they pass with a chance of e^-16 = 1e-7.
   */
  private static final double SIGNIFICANT = 16;

  /** The width of the band, in cycles per sample of the raised signal. */
  private final int band;

  private final double kept;
  private double lastRe;
  private double lastIm;
  private double sumRe;
  private double sumIm;
  private double chance;
  private double length;

  public AliasPicker(int band, double timescale) {
    this.band = band;
    // The ratio cannot exceed twice the memory, so the 32 lets it pass 16 at any timescale.
    kept = 1 - 1 / (timescale + 32);
  }

  public void clear() {
    lastRe = 0;
    lastIm = 0;
    sumRe = 0;
    sumIm = 0;
    chance = 0;
    length = 0;
  }

  /** Takes samples as they were before the exponent. */
  public void add(Planar samples, int from, int count) {
    for (int j = from; band > 1 && j < from + count; j++) {
      double size = Math.abs(samples.re[j]) + Math.abs(samples.im[j]) + Double.MIN_NORMAL;
      double re = samples.re[j] / size;
      double im = samples.im[j] / size;
      double stepRe = re * lastRe + im * lastIm;
      double stepIm = im * lastRe - re * lastIm;
      sumRe = kept * sumRe + stepRe;
      sumIm = kept * sumIm + stepIm;
      chance = kept * kept * chance + stepRe * stepRe + stepIm * stepIm;
      length = kept * length + Math.sqrt(stepRe * stepRe + stepIm * stepIm);
      lastRe = re;
      lastIm = im;
    }
  }

  public int band() {
    return band;
  }

  /**
   * Returns how far a frequency of the raised signal puts the carrier from the middle of the
   * signal's spectrum, in units of that spectrum's rms width. It is 0 if the middle cannot be told.
   */
  public double spreadsFromMiddle(double frequency) {
    double power = sumRe * sumRe + sumIm * sumIm;
    if (!(power > SIGNIFICANT * chance)) {
      return 0;
    }
    // For a Gaussian spectrum of rms width w, the mean step's length is exp(-(2 pi w)^2 / 2).
    double width = Math.sqrt(-Math.log(Math.min(1, power / (length * length))));
    double unsure = 3 * Math.sqrt(chance / power);
    double off = Math.abs(Turns.wrap(frequency / band - Math.atan2(sumIm, sumRe) / Turns.RADIANS));
    return Math.max(0, Turns.RADIANS * off - unsure) / (width + Double.MIN_NORMAL);
  }

  /** Takes a frequency of the raised signal, within half a cycle per sample of 0. */
  public double pick(double frequency) {
    if (!(sumRe * sumRe + sumIm * sumIm > SIGNIFICANT * chance)) {
      return frequency;
    }
    double middle = band * Math.atan2(sumIm, sumRe) / Turns.RADIANS;
    return Turns.wrap(frequency + Turns.nearest(middle - frequency), band);
  }
}
