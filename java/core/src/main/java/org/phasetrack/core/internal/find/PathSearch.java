package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Finds lines in a run of spectra of one length, as the eye does in a waterfall: by the best path
 * through them, which moves at most a bin from each to the next.
 *
 * <p>A path's score is the log likelihood ratio of a fading line along it to noise alone, less the
 * log of the number of ways that it could have gone. Noise alone so gives a score above s with a
 * chance under e^-s for each bin and spectrum.
 */
final class PathSearch {
  /** The line that the score is matched to has this many times the noise's power in its bin. */
  private static final float MATCHED = 5;

  private static final float SLOPE = MATCHED / (1 + MATCHED);
  private static final float OFFSET = (float) Math.log(1 + MATCHED);

  /** A path stays in its bin with a chance of one half, and goes each way with one quarter. */
  private static final float STAY = (float) Math.log(2);

  private static final float MOVE = (float) Math.log(4);

  /** No cell counts for more than this, so that a line needs three spectra, and a burst has one. */
  private static final float CLIP = 16;

  /** With the log of the number of bins, this leaves under one false line in 1e7 spectra. */
  private static final double THRESHOLD = 17;

  /** A line is reported only from a spectrum in which it shows, as noise does once in 50. */
  private static final float SHOWS = 4;

  /** A transient must move this many bins. Static through a narrow filter stays where it is. */
  private static final int LEAST_MOVE = 3;

  /** A Hann window's noise bandwidth, in bins. */
  private static final double NOISE_BINS = 1.5;

  private static final int MOST_LINES = 64;

  private final int size;
  private final int exponent;
  private final boolean transients;
  private final float threshold;
  private final Fourier transform;
  private final NoiseFloor floor;
  private final float[] window;
  private final float[] data;
  private final float[] power;
  private final float[] noise;

  /**
   * For the best path to each bin: its score, its age in spectra, and the bins that it has moved.
   */
  private final float[] scores;

  private final int[] ages;
  private final int[] moves;

  /** What the samples were divided by, so that no power overflows. */
  private float unit;

  PathSearch(int size, int exponent, boolean transients, boolean coarse) {
    this.size = size;
    this.exponent = exponent;
    this.transients = transients;
    threshold = (float) (THRESHOLD + Math.log(size));
    transform = new Fourier(size);
    floor = new NoiseFloor(size, transients, coarse);
    window = new float[size];
    for (int j = 0; j < size; j++) {
      window[j] = (1 + Trig.cosine((j + 0.5f) / size - 0.5f)) / size;
    }
    data = new float[2 * size];
    power = new float[size];
    noise = new float[size];
    scores = new float[size];
    ages = new int[size];
    moves = new int[size];
  }

  /** Forgets every spectrum. */
  void clear() {
    floor.clear();
    Arrays.fill(scores, 0);
    unit = 0;
  }

  /** Takes the spectrum of the latest samples, and adds the lines that it confirms to a list. */
  void add(SampleHistory history, int hop, List<Line> lines) {
    load(history);
    transform.forward(data, 0);
    for (int k = 0; k < size; k++) {
      power[k] = data[2 * k] * data[2 * k] + data[2 * k + 1] * data[2 * k + 1];
    }
    floor.estimate(power, noise);
    if (extendPaths() > threshold) {
      report(history.end(), hop, lines);
    }
  }

  /** Returns I (0) or Q (1) of the latest spectrum's bin nearest a frequency. */
  double bin(double frequency, int part) {
    return data[2 * ((int) Math.round(frequency * size) & (size - 1)) + part] * (double) unit;
  }

  private void load(SampleHistory history) {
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
    if (!(largest < unit * 0x1p30f && (largest > unit * 0x1p-30f || largest == 0))) {
      clear();
      unit = Math.max(largest, Float.MIN_NORMAL);
    }
    float gain = 1 / unit;
    for (int j = 0; j < size; j++) {
      data[2 * j] = data[2 * j] * gain * window[j];
      data[2 * j + 1] = data[2 * j + 1] * gain * window[j];
    }
  }

  /** Returns the highest score. */
  private float extendPaths() {
    float highest = 0;
    float below = scores[size - 1];
    int belowAge = ages[size - 1];
    int belowMove = moves[size - 1];
    for (int k = 0; k < size; k++) {
      int next = (k + 1) & (size - 1);
      float own = scores[k];
      float above = scores[next];
      if (own + below + above == 0 && power[k] * SLOPE <= (OFFSET + STAY) * noise[k]) {
        continue;
      }
      int ownAge = ages[k];
      int ownMove = moves[k];
      float best = own - STAY;
      int age = own > 0 ? ownAge : 0;
      int move = own > 0 ? ownMove : 0;
      if (below - MOVE > best && below >= above) {
        best = below - MOVE;
        age = belowAge;
        move = belowMove + 1;
      } else if (above - MOVE > best) {
        best = above - MOVE;
        age = ages[next];
        move = moves[next] - 1;
      }
      float contrast = power[k] < CLIP * noise[k] ? power[k] / noise[k] : power[k] > 0 ? CLIP : 0;
      // The cap lets a path die within a few spectra of its line.
      float score = best + SLOPE * contrast - OFFSET;
      score = score < threshold + CLIP ? score : threshold + CLIP;
      scores[k] = score > 0 ? score : 0;
      ages[k] = Math.min(age + 1, Short.MAX_VALUE);
      moves[k] = move;
      highest = score > highest ? score : highest;
      below = own;
      belowAge = ownAge;
      belowMove = ownMove;
    }
    return highest;
  }

  private void report(long end, int hop, List<Line> lines) {
    List<Line> found = new ArrayList<>();
    double scale = (double) unit * unit;
    for (int k = 0; k < size; k++) {
      if (scores[k] > threshold
          && power[k] > SHOWS * noise[k]
          && power[k] > power[(k - 1) & (size - 1)]
          && power[k] >= power[(k + 1) & (size - 1)]
          && (!transients || Math.abs(moves[k]) >= Math.max(LEAST_MOVE, ages[k] / 4))) {
        double frequency = Turns.wrap((double) k / size);
        long start = end - size - (long) (ages[k] - 1) * hop;
        double density = Math.max(noise[k], 1e-12 * power[k]) * scale * size / NOISE_BINS;
        found.add(
            new Line(
                exponent,
                size,
                start,
                end,
                frequency - (double) moves[k] / size,
                frequency,
                (power[k] - noise[k]) * scale,
                density));
      }
    }
    found.sort(Comparator.comparingDouble(Line::merit).reversed());
    lines.addAll(found.subList(0, Math.min(MOST_LINES, found.size())));
  }
}
