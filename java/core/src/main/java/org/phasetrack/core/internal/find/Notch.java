package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/** Takes a still line out of a window, leakage and all. */
final class Notch {
  private Notch() {}

  /** Subtracts from the first samples the tone of a frequency that fits them best. */
  static void apply(Planar samples, int count, double frequency) {
    double stepRe = Math.cos(Turns.RADIANS * frequency);
    double stepIm = Math.sin(Turns.RADIANS * frequency);
    // Horner's rule leaves the sum in the phase of the sample after the last.
    double re = 0;
    double im = 0;
    for (int j = 0; j < count; j++) {
      double x = re + samples.re[j];
      double y = im + samples.im[j];
      re = x * stepRe - y * stepIm;
      im = y * stepRe + x * stepIm;
    }
    re /= count;
    im /= count;
    for (int j = count - 1; j >= 0; j--) {
      double x = re * stepRe + im * stepIm;
      im = im * stepRe - re * stepIm;
      re = x;
      samples.re[j] -= (float) re;
      samples.im[j] -= (float) im;
    }
  }
}
