package org.phasetrack.cli.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.phasetrack.cli.common.Trend;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * The one-sided spectrum of a record's phase, by Welch's method. Each span of frequencies has its
 * own length of transform, so that the higher ones are averaged the more.
 */
final class PhaseNoise {
  /** The mean density over some bins, in square seconds per hertz. */
  record Band(double hertz, double density) {}

  private static final int SHORTEST = 16;

  /**
   * A length serves from this bin up, clear of the window's main lobe and of the trend's removal.
   */
  private static final int FIRST_BIN = 8;

  /** The longest must serve lower, and its bins from here lose under 0.1 dB to that removal. */
  private static final int LOWEST_BIN = 3;

  /** Bins are averaged in bands of about a quarter of an octave. */
  private static final double BAND = 1.19;

  private PhaseNoise() {}

  /** Returns the bands from the lowest up; none if no run without a gap is long enough. */
  static List<Band> of(PhaseRecord record) {
    List<double[]> runs = steps(record);
    int longest = Integer.highestOneBit(runs.stream().mapToInt(run -> run.length).max().orElse(0));
    List<Band> bands = new ArrayList<>();
    double top = 0.5;
    for (int size = Math.min(4 * SHORTEST, longest);
        size >= SHORTEST;
        size = size == longest ? 0 : Math.min(4 * size, longest)) {
      double[] density = density(runs, size, record.interval());
      int first = size == longest ? LOWEST_BIN : FIRST_BIN;
      for (int from = first, to; from < top * size; from = to) {
        to = (int) Math.min(top * size, Math.max(from + 1, Math.rint(from * BAND)));
        bands.add(
            new Band(
                (from + to - 1) / 2.0 / size / record.interval(),
                Arrays.stream(density, from, to).average().orElseThrow()));
      }
      top = (double) first / size;
    }
    bands.sort(Comparator.comparingDouble(Band::hertz));
    return bands;
  }

  /** The phase's steps have a flatter spectrum than it has, and so leak less. */
  private static List<double[]> steps(PhaseRecord record) {
    List<double[]> runs = new ArrayList<>();
    for (double[] x : record.stretches()) {
      for (int from = 0, end = 0; end <= x.length; end++) {
        if (end == x.length || Double.isNaN(x[end])) {
          if (end - from > SHORTEST) {
            runs.add(IntStream.range(from + 1, end).mapToDouble(i -> x[i] - x[i - 1]).toArray());
          }
          from = end + 1;
        }
      }
    }
    return runs;
  }

  private static double[] density(List<double[]> runs, int size, double interval) {
    Fourier fourier = new Fourier(size);
    double[] window =
        IntStream.range(0, size)
            .mapToDouble(i -> Math.pow(Math.sin(Math.PI * i / size), 2))
            .toArray();
    double[] power = new double[size / 2];
    float[] frame = new float[2 * size];
    long frames = 0;
    for (double[] run : runs) {
      for (int start = 0; start + size <= run.length; start += size / 2, frames++) {
        Trend trend = new Trend();
        for (int i = 0; i < size; i++) {
          trend.add(i, run[start + i]);
        }
        // The transform is in floats, whose range is less than that of the data.
        double scale = Math.max(Double.MIN_NORMAL, trend.highest() - trend.lowest());
        for (int i = 0; i < size; i++) {
          frame[2 * i] = (float) (window[i] * (run[start + i] - trend.at(i)) / scale);
          frame[2 * i + 1] = 0;
        }
        fourier.forward(frame, 0);
        for (int bin = 0; bin < power.length; bin++) {
          power[bin] +=
              scale
                  * scale
                  * (frame[2 * bin] * frame[2 * bin] + frame[2 * bin + 1] * frame[2 * bin + 1]);
        }
      }
    }
    // The window's mean square is 3/8, and taking steps has a gain of 2 sin(pi f).
    double each = 2 * interval / (0.375 * size * (double) frames);
    return IntStream.range(0, power.length)
        .mapToDouble(bin -> power[bin] * each / Math.pow(2 * Math.sin(Math.PI * bin / size), 2))
        .toArray();
  }
}
