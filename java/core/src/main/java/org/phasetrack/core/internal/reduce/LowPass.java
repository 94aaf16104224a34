package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Turns;

/** The taps of a linear-phase low-pass filter, by Kaiser's window method, for 80 dB. Immutable. */
final class LowPass {
  /** Kaiser's 0.1102 (A - 8.7), for A = 80 dB. */
  private static final double BETA = 7.857;

  /** Taps times the transition's width in cycles per sample: Kaiser's (A - 7.95) / 14.36. */
  private static final double SHARPNESS = 5.02;

  private final int length;
  private final double[] lowPass;

  /** The edges are in cycles per sample. */
  LowPass(double passEdge, double stopEdge) {
    length = (int) Math.ceil(SHARPNESS / (stopEdge - passEdge)) | 1;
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
    }
  }

  int length() {
    return length;
  }

  double tap(int m) {
    return lowPass[m];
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
