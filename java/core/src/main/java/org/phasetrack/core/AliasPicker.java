package org.phasetrack.core;

import java.util.function.Supplier;

/**
 * Chooses among the carriers that an exponent cannot tell apart, which lie the sample rate over the
 * exponent from each other. It takes the one nearest the middle of the signal's own spectrum, which
 * the mean step in angle shows unless there is only one sample to a symbol.
 */
final class AliasPicker {
  /** The mean step's power over what chance would give. Below it the alias nearest 0 is taken. */
  private static final double SIGNIFICANT = 16;

  /** The width of the band, in cycles per sample of the raised signal. */
  final int band;

  private final Supplier<Planar> unraised;
  private final double kept;
  private double lastRe;
  private double lastIm;
  private double sumRe;
  private double sumIm;
  private double chance;

  /** The supplier gives the current batch as it was before the exponent. */
  AliasPicker(int band, Supplier<Planar> unraised, double timescale) {
    this.band = band;
    this.unraised = unraised;
    kept = 1 - 1 / (timescale + 32);
  }

  void clear() {
    lastRe = 0;
    lastIm = 0;
    sumRe = 0;
    sumIm = 0;
    chance = 0;
  }

  void add(int from, int count) {
    Planar samples = unraised.get();
    for (int j = from; band > 1 && j < from + count; j++) {
      double size = Math.abs(samples.re[j]) + Math.abs(samples.im[j]) + Double.MIN_NORMAL;
      double re = samples.re[j] / size;
      double im = samples.im[j] / size;
      double stepRe = re * lastRe + im * lastIm;
      double stepIm = im * lastRe - re * lastIm;
      sumRe = kept * sumRe + stepRe;
      sumIm = kept * sumIm + stepIm;
      chance = kept * kept * chance + stepRe * stepRe + stepIm * stepIm;
      lastRe = re;
      lastIm = im;
    }
  }

  /** Takes a frequency of the raised signal, within half a cycle per sample of 0. */
  double pick(double frequency) {
    if (!(sumRe * sumRe + sumIm * sumIm > SIGNIFICANT * chance)) {
      return frequency;
    }
    double middle = band * Math.atan2(sumIm, sumRe) / Turns.RADIANS;
    return wrap(frequency + Turns.nearest(middle - frequency));
  }

  /** Returns the same frequency within the band. */
  double wrap(double frequency) {
    return frequency - band * Turns.nearest(frequency / band);
  }
}
