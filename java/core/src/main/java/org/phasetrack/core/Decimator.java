package org.phasetrack.core;

import java.util.Arrays;

/** A linear-phase band-pass filter (Kaiser window, 80 dB) that keeps one output in every few. */
final class Decimator {
  private static final double BETA = 7.857;

  /** Taps times the transition's width in cycles per sample. */
  private static final double SHARPNESS = 5.02;

  private final int factor;
  private final int length;
  private final double[] lowPass;
  private final Planar taps;
  private final Planar line;
  private final Planar output = new Planar(Planar.BATCH);
  private int filled;
  private int due;

  /** Frequencies are in cycles per input sample; the edges are distances from the center. */
  Decimator(int factor, double center, double passEdge, double stopEdge) {
    this.factor = factor;
    length = (int) Math.ceil(SHARPNESS / (stopEdge - passEdge)) | 1;
    taps = new Planar(length);
    line = new Planar(length + 2 * Planar.BATCH);
    lowPass = new double[length];
    double sum = 0;
    for (int m = 0; m < length; m++) {
      double t = m - delay();
      double x = Math.PI * (passEdge + stopEdge) * t;
      double edge = t / delay();
      lowPass[m] = (t == 0 ? 1 : Math.sin(x) / x) * bessel(BETA * Math.sqrt(1 - edge * edge));
      sum += lowPass[m];
    }
    for (int m = 0; m < length; m++) {
      lowPass[m] /= sum;
      double angle = Turns.RADIANS * center * (length - 1 - m);
      taps.re[m] = (float) (lowPass[m] * Math.cos(angle));
      taps.im[m] = (float) (lowPass[m] * Math.sin(angle));
    }
    reset();
  }

  int factor() {
    return factor;
  }

  /** In input samples. */
  double delay() {
    return (length - 1) / 2.0;
  }

  /** Returns the gain at a distance from the center, in cycles per input sample. */
  double gain(double offset) {
    // The taps are symmetric, so this is a sum of cosines, each found from the two before it.
    int middle = length / 2;
    double first = Math.cos(Turns.RADIANS * offset);
    double previous = 1;
    double cosine = first;
    double sum = lowPass[middle];
    for (int m = middle + 1; m < length; m++) {
      sum += 2 * lowPass[m] * cosine;
      double next = 2 * first * cosine - previous;
      previous = cosine;
      cosine = next;
    }
    return sum;
  }

  Planar output() {
    return output;
  }

  void reset() {
    Arrays.fill(line.re, 0);
    Arrays.fill(line.im, 0);
    filled = length - 1;
    due = filled + factor;
  }

  /** Takes at most a batch, and returns how many outputs that completed. */
  int process(Planar samples, int count) {
    if (filled + count > length + 2 * Planar.BATCH) {
      int dropped = filled - (length - 1);
      line.copy(dropped, line, 0, length - 1);
      filled -= dropped;
      due -= dropped;
    }
    samples.copy(0, line, filled, count);
    filled += count;
    int made = (filled - due + factor) / factor;
    Kernels.FASTEST.decimate(taps, length, line, due - length, factor, made, output);
    due += made * factor;
    return made;
  }

  /** The modified Bessel function I0. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
