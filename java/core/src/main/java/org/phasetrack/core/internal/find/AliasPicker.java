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

  /**
   * The symbol rate of shaped PSK is 3.4 times its rms width, and the raised signal has lines so
   * far from its carrier. This is just under half of that.
   */
  private static final double HALF_SYMBOL_RATE = 1.6;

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

  /** Returns a picker that has taken the latest samples that showed a raised line. */
  public static AliasPicker of(Line line, SampleHistory history) {
    long first = Math.max(history.start(), line.end() - 4L * line.window());
    AliasPicker aliases = new AliasPicker(line.exponent(), (double) (line.end() - first));
    float[] iq = new float[2 * Planar.BATCH];
    Planar samples = new Planar(Planar.BATCH);
    for (long at = first; at < line.end(); at += Planar.BATCH) {
      int count = (int) Math.min(Planar.BATCH, line.end() - at);
      history.read(at, count, iq);
      samples.split(iq, 0, count);
      aliases.add(samples, 0, count);
    }
    return aliases;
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

  /** The middle of the signal's spectrum, as a frequency of the raised signal. */
  public double middle() {
    return band * Math.atan2(sumIm, sumRe) / Turns.RADIANS;
  }

  /** How far from {@link #middle} the raised carrier may be; infinite if that cannot be told. */
  public double greatestOffset() {
    return hasMiddle()
        ? (HALF_SYMBOL_RATE * width() + band * unsureness()) / Turns.RADIANS
        : Double.POSITIVE_INFINITY;
  }

  private boolean hasMiddle() {
    return sumRe * sumRe + sumIm * sumIm > SIGNIFICANT * chance;
  }

  /** For a Gaussian spectrum of rms width w, the mean step's length is exp(-(2 pi w)^2 / 2). */
  private double width() {
    return Math.sqrt(-Math.log(Math.min(1, (sumRe * sumRe + sumIm * sumIm) / (length * length))));
  }

  /** Over four deviations of the mean step's angle, in rad. */
  private double unsureness() {
    return 3 * Math.sqrt(chance / (sumRe * sumRe + sumIm * sumIm));
  }

  /** Takes a frequency of the raised signal, within half a cycle per sample of 0. */
  public double pick(double frequency) {
    return hasMiddle()
        ? Turns.wrap(frequency + Turns.nearest(middle() - frequency), band)
        : frequency;
  }
}
