package org.phasetrack.cli.track;

import java.util.Arrays;
import java.util.Optional;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * Measures how the strongest signal in one frame moves: round the origin, or to and from it.
 *
 * <p>Noise moves a sample as much in amplitude as in phase, and so, nearly, do PSK and a sum of
 * lines. FSK and FM keep their envelope and move in phase alone. A carrier's own frequency and
 * sweep are taken out first, and the window's slope outweighs what is left of its wander.
 */
final class Swing {
  /** A bin belongs to a signal if the mean of its neighbourhood is so many times the noise. */
  private static final double ABOVE_NOISE = 4;

  private static final int NEIGHBOURS = 4;

  /** The signal's band holds all its power but this share on each side, with a margin. */
  private static final double SKIRT = 0.02;

  private static final double MARGIN = 0.25;

  /**
   * What a frame holds. Frequencies are in cycles per sample.
   *
   * @param ratio the power of the motion in phase over that in amplitude
   * @param cn0 the signal's power over the density of the noise
   */
  record Reading(double ratio, double center, double width, double cn0) {}

  private final int size;
  private final int lowest;
  private final int bins;
  private final Fourier transform;
  private final float[] window;
  private final float[] spectrum;
  private final float[] signal;
  private final float[] slope;

  /** Looks at frames of a size, between two frequencies in cycles per sample. */
  Swing(int size, double low, double high) {
    this.size = size;
    lowest = (int) Math.ceil(low * size);
    bins = Math.max(1, Math.min(size, (int) Math.floor(high * size) - lowest));
    transform = new Fourier(size);
    window = new float[size];
    for (int i = 0; i < size; i++) {
      window[i] = (float) Math.pow(Math.sin(Math.PI * i / size), 2);
    }
    spectrum = new float[2 * size];
    signal = new float[2 * size];
    slope = new float[2 * size];
  }

  /** Takes I and Q interleaved, and returns nothing if no signal stands above the noise. */
  Optional<Reading> measure(float[] frame) {
    for (int i = 0; i < 2 * size; i++) {
      spectrum[i] = frame[i] * window[i / 2];
    }
    transform.forward(spectrum, 0);
    double[] levels = levels();
    double[] sorted = levels.clone();
    Arrays.sort(sorted);
    double noise = sorted[bins / 4];
    double[] below = new double[bins + 1];
    for (int k = 0; k < bins; k++) {
      below[k + 1] = below[k] + (levels[k] > ABOVE_NOISE * noise ? levels[k] - noise : 0);
    }
    double power = below[bins];
    int from = 0;
    int to = bins;
    while (from < bins && below[from + 1] < SKIRT * power) {
      from++;
    }
    while (to > from && below[to - 1] > (1 - SKIRT) * power) {
      to--;
    }
    if (!(power > ABOVE_NOISE * noise * (to - from))) {
      return Optional.empty();
    }
    int margin = (int) (MARGIN * (to - from));
    from = Math.max(0, from - margin);
    to = Math.min(bins, to + margin);
    double center = (lowest + (from + to) / 2.0) / size;
    return Optional.of(
        new Reading(ratio(from, to), center, (double) (to - from) / size, power / noise / size));
  }

  /** Returns the mean power about each bin. */
  private double[] levels() {
    double[] levels = new double[bins];
    for (int k = 0; k < bins; k++) {
      int at = place(k);
      double power =
          (double) spectrum[at] * spectrum[at] + (double) spectrum[at + 1] * spectrum[at + 1];
      for (int j = Math.max(0, k - NEIGHBOURS); j <= Math.min(bins - 1, k + NEIGHBOURS); j++) {
        levels[j] += power / (2 * NEIGHBOURS + 1);
      }
    }
    return levels;
  }

  private double ratio(int from, int to) {
    Arrays.fill(signal, 0);
    Arrays.fill(slope, 0);
    for (int k = from; k < to; k++) {
      int at = place(k);
      float offset = (k - (from + to) / 2f) / size;
      signal[at] = spectrum[at];
      signal[at + 1] = spectrum[at + 1];
      slope[at] = -offset * spectrum[at + 1];
      slope[at + 1] = offset * spectrum[at];
    }
    transform.inverse(signal, 0);
    transform.inverse(slope, 0);
    // These are sums weighted by power, for a straight line through the frequency in time.
    double weight = 0;
    double time = 0;
    double timeSquared = 0;
    double frequency = 0;
    double product = 0;
    double frequencySquared = 0;
    double radial = 0;
    for (int i = 0; i < size; i++) {
      double re = signal[2 * i];
      double im = signal[2 * i + 1];
      double power = re * re + im * im + Double.MIN_NORMAL;
      double outward = slope[2 * i] * re + slope[2 * i + 1] * im;
      double round = slope[2 * i + 1] * re - slope[2 * i] * im;
      weight += power;
      time += power * i;
      timeSquared += power * i * i;
      frequency += round;
      product += round * i;
      frequencySquared += round * round / power;
      radial += outward * outward / power;
    }
    double covariance = product - frequency * time / weight;
    double ofSweep = covariance * covariance / (timeSquared - time * time / weight);
    return (frequencySquared - frequency * frequency / weight - ofSweep) / radial;
  }

  private int place(int bin) {
    return 2 * Math.floorMod(lowest + bin, size);
  }
}
