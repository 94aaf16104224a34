package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Trig;

/**
 * A narrow waterfall about a course: half-overlapped Hann spectra, in cells of half a bin, and the
 * noise beside its middle. The first and last are centred on the ends of the samples.
 */
final class RidgeSpectra {
  /** The samples in a window. */
  static final int WINDOW = 32;

  /** The cells either side of the middle. They reach a quarter of the samples' rate. */
  static final int REACH = 16;

  /** A Hann window's noise bandwidth, in bins. */
  static final double NOISE_BINS = 1.5;

  private static final int HOP = WINDOW / 2;
  private static final int CELLS = 2 * REACH + 1;

  /** The cells either side that a line in the middle fills. */
  private static final int MAIN_LOBE = 3;

  /** On noise, the median over time of a side's median is this share of the mean. */
  private static final double MEDIAN_SHARE = 0.72;

  /** The spectra either side over which the noise is taken, which fixes it to about 12%. */
  private static final int NOISE_REACH = 16;

  /** One spectrum's own noise counts if it is over so many times that. Chance does once in 30. */
  private static final double BURST = 2;

  /** Noise counts as at least this share of a spectrum's peak: the window's own leakage. */
  private static final double LEAKAGE = 1e-6;

  private final Baseband samples;
  private final int count;
  private final float[] power;
  private final double[] noise;
  private final float[] phases;

  /**
   * Takes the spectra.
   *
   * @param samples with the course taken out
   * @param shape the gain that they have been through, by frequency
   */
  RidgeSpectra(Baseband samples, DoubleUnaryOperator shape) {
    this.samples = samples;
    count = samples.length() / HOP + 1;
    phases = new float[count];
    power = new float[count * CELLS];
    noise = new double[count];
    transform(shape);
    measureNoise();
  }

  int count() {
    return count;
  }

  /** The time that a window lasts. */
  double window() {
    return WINDOW * samples.step();
  }

  /** The frequency from one cell to the next. */
  double cell() {
    return 0.5 / window();
  }

  double time(int spectrum) {
    return samples.time(spectrum * HOP - 0.5);
  }

  /** The noise's power in one cell. A tone in the middle of a cell gives it its own power. */
  double noise(int spectrum) {
    return noise[spectrum];
  }

  /** The power that the noise would have if it were everywhere as dense. */
  double density(int spectrum) {
    return noise[spectrum] * window() / NOISE_BINS;
  }

  /** The share of a spectrum's window that lies within the samples. */
  double share(int spectrum) {
    int middle = spectrum * HOP;
    return (double) (Math.min(samples.length(), middle + HOP) - Math.max(0, middle - HOP)) / WINDOW;
  }

  /** The phase of the middle cell, in turns. */
  double phase(int spectrum) {
    return phases[spectrum];
  }

  /** Returns a cell's power over the noise. Cells count from the middle. */
  double contrast(int spectrum, int cell) {
    return power[spectrum * CELLS + REACH + cell] / noise[spectrum];
  }

  /** Returns the highest cell within one of a cell. */
  int peakNear(int spectrum, int cell) {
    int peak = cell;
    for (int k = cell - 1; k <= cell + 1; k += 2) {
      peak = contrast(spectrum, k) > contrast(spectrum, peak) ? k : peak;
    }
    return peak;
  }

  /** Returns the top of the parabola through the logs of a cell and its neighbours, in cells. */
  double interpolate(int spectrum, int cell) {
    double below = Math.log(contrast(spectrum, cell - 1) + LEAKAGE);
    double above = Math.log(contrast(spectrum, cell + 1) + LEAKAGE);
    double curve = 2 * Math.log(contrast(spectrum, cell) + LEAKAGE) - below - above;
    return cell + (curve > 0 ? Math.max(-1, Math.min(1, (above - below) / 2 / curve)) : 0);
  }

  private void transform(DoubleUnaryOperator shape) {
    Fourier fourier = new Fourier(2 * WINDOW);
    float[] window = new float[WINDOW];
    for (int j = 0; j < WINDOW; j++) {
      window[j] = (1 + Trig.cosine((j + 0.5f) / WINDOW - 0.5f)) / WINDOW;
    }
    float[] flatten = new float[CELLS];
    for (int k = 0; k < CELLS; k++) {
      flatten[k] = (float) Math.pow(shape.applyAsDouble((k - REACH) * cell()), -2);
    }
    float[] data = new float[4 * WINDOW];
    float[] iq = samples.iq();
    for (int spectrum = 0; spectrum < count; spectrum++) {
      Arrays.fill(data, 0);
      int first = 2 * (spectrum - 1) * HOP;
      for (int i = Math.max(0, -first); i < Math.min(2 * WINDOW, iq.length - first); i++) {
        data[i] = iq[first + i] * window[i / 2];
      }
      fourier.forward(data, 0);
      phases[spectrum] = Trig.arctangent(data[1], data[0]);
      for (int k = 0; k < CELLS; k++) {
        int at = 2 * (k - REACH) & (data.length - 1);
        power[spectrum * CELLS + k] =
            (data[at] * data[at] + data[at + 1] * data[at + 1]) * flatten[k];
      }
    }
  }

  /** Takes the louder side, so that an edge in the noise does not pass for a line. */
  private void measureNoise() {
    float[][] sides = new float[2][count];
    float[] cells = new float[REACH - MAIN_LOBE];
    for (int spectrum = 0; spectrum < count; spectrum++) {
      for (int side = 0; side < 2; side++) {
        int from = spectrum * CELLS + side * (CELLS - cells.length);
        System.arraycopy(power, from, cells, 0, cells.length);
        sides[side][spectrum] = median(cells);
      }
    }
    double usual = 0;
    for (int spectrum = 0; spectrum < count; spectrum++) {
      if (spectrum % (NOISE_REACH / 4) == 0) {
        int from = Math.max(0, Math.min(count - 2 * NOISE_REACH, spectrum - NOISE_REACH));
        int to = Math.min(count, from + 2 * NOISE_REACH);
        usual =
            Math.max(
                median(Arrays.copyOfRange(sides[0], from, to)),
                median(Arrays.copyOfRange(sides[1], from, to)));
      }
      double own = (sides[0][spectrum] + sides[1][spectrum]) / 2;
      double leakage = LEAKAGE * power[spectrum * CELLS + REACH] + Float.MIN_NORMAL;
      noise[spectrum] = Math.max(Math.max(usual, own / BURST) / MEDIAN_SHARE, leakage);
    }
  }

  /** Sorts the values. */
  private static float median(float[] values) {
    Arrays.sort(values);
    return values[values.length / 2];
  }
}
