package org.phasetrack.core.internal.find;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Trig;

/** The power spectrum of the latest samples, under a Hann window. A tone's bin has its power. */
final class Periodogram {
  /** A Hann window's noise bandwidth, in bins. */
  private static final double NOISE_BINS = 1.5;

  /** A window is cut into at most so many pieces to find bursts in, each of at least so many. */
  private static final int PIECES = 32;

  private static final int LEAST_PIECE = 8;

  /** The shortest piece of white noise has so many times the median power once in 700. */
  private static final float BURST = 2.5f;

  private final int size;
  private final int exponent;
  private final Fourier transform;
  private final float[] window;
  private final float[] data;
  private final float[] power;
  private final float[] levels;
  private final float[] sorted;

  /** What the samples were divided by, so that no power overflows. */
  private float unit;

  Periodogram(int size, int exponent) {
    this.size = size;
    this.exponent = exponent;
    transform = new Fourier(size);
    window = new float[size];
    for (int j = 0; j < size; j++) {
      window[j] = (1 + Trig.cosine((j + 0.5f) / size - 0.5f)) / size;
    }
    data = new float[2 * size];
    power = new float[size];
    levels = new float[Math.min(PIECES, size / LEAST_PIECE)];
    sorted = new float[levels.length];
  }

  /** Lets the next samples set the unit. */
  void clear() {
    unit = 0;
  }

  /** Takes the latest samples. Returns false if their powers are in another unit than the last. */
  boolean load(SampleHistory history) {
    history.read(history.end() - size, size, data);
    if (exponent > 1) {
      Exponent.raise(data, 0, size, exponent, data);
    }
    int most = 0;
    for (float part : data) {
      most = Math.max(most, Float.floatToRawIntBits(part) & Integer.MAX_VALUE);
    }
    // Within these bounds, a power and one 1e15 times smaller both fit a float.
    float largest = Float.intBitsToFloat(most);
    boolean kept = largest < unit * 0x1p30f && (largest > unit * 0x1p-30f || largest == 0);
    unit = kept ? unit : Math.max(largest, Float.MIN_NORMAL);
    return kept;
  }

  /** Turns down any part of the loaded samples that is much louder than most, as static is. */
  void limitBursts() {
    int length = 2 * size / levels.length;
    float gain = 1 / unit;
    for (int piece = 0; piece < levels.length; piece++) {
      float even = 0;
      float odd = 0;
      for (int i = piece * length; i < (piece + 1) * length; i += 2) {
        even += (data[i] * gain) * (data[i] * gain);
        odd += (data[i + 1] * gain) * (data[i + 1] * gain);
      }
      levels[piece] = even + odd;
    }
    System.arraycopy(levels, 0, sorted, 0, levels.length);
    Arrays.sort(sorted);
    float limit = BURST * sorted[levels.length / 2];
    for (int piece = 0; limit > 0 && piece < levels.length; piece++) {
      if (levels[piece] > limit) {
        float cut = (float) Math.sqrt(limit / levels[piece]);
        for (int i = piece * length; i < (piece + 1) * length; i++) {
          data[i] *= cut;
        }
      }
    }
  }

  /** Takes the samples that another has loaded, times a chirp. */
  void loadTimes(Periodogram other, Planar chirp) {
    unit = other.unit;
    for (int j = 0; j < size; j++) {
      float re = other.data[2 * j];
      float im = other.data[2 * j + 1];
      data[2 * j] = re * chirp.re[j] - im * chirp.im[j];
      data[2 * j + 1] = re * chirp.im[j] + im * chirp.re[j];
    }
  }

  /** Replaces the loaded samples with their spectrum, and returns its powers. */
  float[] transform() {
    float gain = 1 / unit;
    for (int j = 0; j < size; j++) {
      data[2 * j] = data[2 * j] * gain * window[j];
      data[2 * j + 1] = data[2 * j + 1] * gain * window[j];
    }
    transform.forward(data, 0);
    for (int k = 0; k < size; k++) {
      power[k] = data[2 * k] * data[2 * k] + data[2 * k + 1] * data[2 * k + 1];
    }
    return power;
  }

  /** Returns I (0) or Q (1) of the bin nearest a frequency. */
  double bin(double frequency, int part) {
    return data[2 * ((int) Math.round(frequency * size) & (size - 1)) + part] * (double) unit;
  }

  /** Returns a bin's power, as the last transform gave it. */
  float power(int bin) {
    return power[bin];
  }

  /** Returns a bin's power above some noise, in the units of the samples. */
  double excess(int bin, float noise) {
    return (power[bin] - noise) * ((double) unit * unit);
  }

  /** Returns the power that noise would have if it were everywhere as dense as it is in a bin. */
  double density(int bin, float noise) {
    return Math.max(noise, 1e-12 * power[bin]) * ((double) unit * unit) * size / NOISE_BINS;
  }

  /** Returns how many bins above a peak a tone lies. For a Hann window this formula is exact. */
  double offset(int bin) {
    double below = Math.sqrt(power[(bin - 1) & (size - 1)]);
    double above = Math.sqrt(power[(bin + 1) & (size - 1)]);
    return 2 * (above - below) / (below + 2 * Math.sqrt(power[bin]) + above);
  }
}
