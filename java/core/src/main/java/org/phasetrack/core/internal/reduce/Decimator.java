package org.phasetrack.core.internal.reduce;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/** A low-pass filter, shifted to a center, that keeps one output in every few. */
final class Decimator {
  private final int factor;
  private final int length;
  private final Planar taps;
  private final Planar line;
  private final Planar output = new Planar(Planar.BATCH);
  private int filled;
  private int due;

  /** The center is in cycles per input sample. */
  Decimator(int factor, double center, LowPass lowPass) {
    this.factor = factor;
    length = lowPass.length();
    taps = new Planar(length);
    line = new Planar(length + 2 * Planar.BATCH);
    for (int m = 0; m < length; m++) {
      double angle = Turns.RADIANS * center * (length - 1 - m);
      taps.re[m] = (float) (lowPass.tap(m) * Math.cos(angle));
      taps.im[m] = (float) (lowPass.tap(m) * Math.sin(angle));
    }
    reset();
  }

  Planar output() {
    return output;
  }

  void reset() {
    reset(factor);
  }

  /** Starts from silence, with the first output due after so many samples. */
  void reset(int first) {
    Arrays.fill(line.re, 0);
    Arrays.fill(line.im, 0);
    filled = length - 1;
    due = filled + first;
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
    Kernels.FASTEST.decimate(
        taps.re,
        taps.im,
        length,
        line.re,
        line.im,
        due - length,
        factor,
        made,
        output.re,
        output.im);
    due += made * factor;
    return made;
  }
}
