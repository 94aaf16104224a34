package org.phasetrack.cli.track;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;

/** The first samples of a real signal, held back to see whether its line is close to its image. */
final class Opening {
  /** A locked tracker hears what lies within so many bandwidths of its carrier. */
  private static final double HEARD_BANDWIDTHS = 160;

  /** An analytic signal serves no closer to either end than the sample rate over this. */
  private static final int FINEST_MARGIN = 16384;

  /** This is about as much as an analytic signal holds back. */
  private static final int LONGEST = 1 << 18;

  /** In cycles per sample, from zero or from half the sample rate. */
  private final double margin;

  private final float[] samples;
  private int length;

  /** Holds about a timescale, in which a carrier that can be locked stands above the noise. */
  Opening(double timescale) {
    margin = HEARD_BANDWIDTHS / timescale;
    samples = new float[Fourier.size(timescale, FINEST_MARGIN, LONGEST)];
  }

  /** Returns whether an analytic signal would serve any carrier that a real tracker does not. */
  static boolean matters(double timescale) {
    return timescale < HEARD_BANDWIDTHS * FINEST_MARGIN;
  }

  /** Takes as many samples as there is room for, and returns how many that is. */
  int add(float[] values, int count) {
    int taken = Math.min(count, samples.length - length);
    System.arraycopy(values, 0, samples, length, taken);
    length += taken;
    return taken;
  }

  boolean isFull() {
    return length == samples.length;
  }

  float[] samples() {
    return Arrays.copyOf(samples, length);
  }

  /**
   * Returns whether the strongest line, apart from a constant offset, is where a tracker would also
   * hear that offset or the line's image. So it is if the samples are silent or not finite.
   */
  boolean isNearAnEnd() {
    double mean = 0;
    for (int i = 0; i < length; i++) {
      mean += samples[i] / (double) length;
    }
    int size = samples.length;
    float[] spectrum = new float[2 * size];
    for (int i = 0; i < length; i++) {
      spectrum[2 * i] = (float) (samples[i] - mean);
    }
    new Fourier(size).forward(spectrum, 0);
    int peak = 0;
    double highest = 0;
    for (int bin = 1; bin <= size / 2; bin++) {
      double re = spectrum[2 * bin];
      double im = spectrum[2 * bin + 1];
      if (re * re + im * im > highest) {
        highest = re * re + im * im;
        peak = bin;
      }
    }
    return Math.min(peak, size / 2 - peak) < margin * size;
  }
}
