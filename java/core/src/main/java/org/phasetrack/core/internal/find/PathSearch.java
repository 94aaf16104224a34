package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/** Finds lines in a stream, by the {@link Paths} through its spectra of one length. */
final class PathSearch {
  /** With the log of the number of bins, this leaves under one false line in 1e7 spectra. */
  private static final double THRESHOLD = 17;

  /** Enough for the most carriers that a tracker follows, and as many again. */
  private static final int MOST_LINES = 256;

  private final int size;
  private final int exponent;
  private final boolean transients;
  private final Periodogram spectrum;
  private final NoiseFloor floor;
  private final Paths paths;
  private final float[] noise;

  PathSearch(int size, int exponent, boolean transients, boolean coarse) {
    this.size = size;
    this.exponent = exponent;
    this.transients = transients;
    spectrum = new Periodogram(size, exponent);
    floor = new NoiseFloor(size, transients, coarse);
    paths = new Paths(size, THRESHOLD + Math.log(size));
    noise = new float[size];
  }

  /** Forgets every spectrum. */
  void clear() {
    floor.clear();
    paths.clear();
    spectrum.clear();
  }

  /** Takes the spectrum of the latest samples, and adds the lines that it confirms to a list. */
  void add(SampleHistory history, int hop, List<Line> lines) {
    if (!spectrum.load(history)) {
      floor.clear();
      paths.clear();
    }
    float[] power = spectrum.transform();
    floor.estimate(power, noise);
    if (paths.extend(power, noise)) {
      report(power, history.end(), hop, lines);
    }
  }

  /** Returns I (0) or Q (1) of the latest spectrum's bin nearest a frequency. */
  double bin(double frequency, int part) {
    return spectrum.bin(frequency, part);
  }

  /** Returns the mean power at a frequency, over that at another. Both include the noise. */
  double ratio(double frequency, double other) {
    return mean(frequency) / mean(other);
  }

  /** Returns the greatest mean power of any bin, in the units of the samples. */
  double peak() {
    int best = 0;
    for (int k = 1; k < size; k++) {
      best = floor.mean(k) > floor.mean(best) ? k : best;
    }
    return spectrum.excess(best, spectrum.power(best) - floor.mean(best));
  }

  /** Takes the greatest of three bins, since a line's frequency is known only to half of one. */
  private double mean(double frequency) {
    int nearest = (int) Math.round(Turns.wrap(frequency) * size);
    double most = 0;
    for (int k = nearest - 1; k <= nearest + 1; k++) {
      most = Math.max(most, floor.mean(k & (size - 1)));
    }
    return most;
  }

  private void report(float[] power, long end, int hop, List<Line> lines) {
    List<Line> found = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      if (paths.showsLine(k, power, noise) && (!transients || paths.hasMoved(k))) {
        double frequency = Turns.wrap((double) k / size);
        found.add(
            new Line(
                exponent,
                size,
                end - size - (long) (paths.age(k) - 1) * hop,
                end,
                frequency - (double) paths.moves(k) / size,
                frequency,
                spectrum.excess(k, noise[k]),
                spectrum.density(k, noise[k])));
      }
    }
    found.sort(Comparator.comparingDouble(Line::merit).reversed());
    lines.addAll(found.subList(0, Math.min(MOST_LINES, found.size())));
  }
}
