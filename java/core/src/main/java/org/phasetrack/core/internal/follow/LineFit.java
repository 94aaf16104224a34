package org.phasetrack.core.internal.follow;

import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.SampleHistory;
import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Refines a line that was found to a bin, into a start for a follower. It tries a grid of
 * frequencies and rates, for the one that puts most power in one bin over all the line's windows.
 */
public final class LineFit {
  /** The latest windows that are fitted. Over more, a line may not be straight. */
  private static final int WINDOWS = 6;

  /** Short windows may be up to so many, so as to reach back over the outputs not yet written. */
  private static final int MOST_WINDOWS = 16;

  /** Samples are reduced to this many for a window, which keeps several bins either side. */
  private static final int POINTS = 16;

  /** The grid reaches so many bins either way, in steps that lose under 0.1 dB. */
  private static final double BINS = 1.5;

  private static final double STEP = 0.125;

  private LineFit() {}

  /**
   * Fits a line to the samples that showed it.
   *
   * @param steepest the greatest rate that it may have
   * @param reach how many samples back a track is still of use
   */
  public static Onset fit(Line line, SampleHistory history, double steepest, double reach) {
    int window = line.window();
    int windows =
        (int)
            Math.min(
                Math.max(WINDOWS, Math.min(MOST_WINDOWS, (long) reach / window)),
                (line.end() - Math.max(line.start(), history.start())) / window);
    long first = line.end() - (long) windows * window;
    double half = windows * (window / 2.0);
    double rate = Math.max(-steepest, Math.min(steepest, line.rate()));
    double frequency = line.frequency() - rate * (windows - 0.5) * window;
    Planar points =
        reduce(line, history, first, windows, new Polynomial().set(0, frequency, rate / 2, 0, 0));
    double[] best = {-1, 0, 0};
    // Both are in bins: the offset at the middle, and its change from there to the end.
    for (double offset = -BINS; offset <= BINS; offset += STEP) {
      for (double tilt = -BINS; tilt <= BINS; tilt += STEP) {
        double power = power(points, windows, offset, tilt);
        if (power > best[0] && Math.abs(rate + tilt / window / half) <= steepest) {
          best = new double[] {power, offset, tilt};
        }
      }
    }
    double fittedRate = rate + best[2] / window / half;
    double fitted = frequency + (best[1] - best[2]) / window;
    // It starts half a window earlier, so as not to miss the line's first moments.
    long sample = Math.max(history.start(), first - window / 2);
    double power = Math.max(best[0] - line.density() / window, line.density() / window);
    return new Onset(
        sample,
        fitted + fittedRate * (double) (sample - first),
        0.5 / window,
        fittedRate,
        Math.min(0.5 / window / half, steepest),
        power,
        line.density(),
        window);
  }

  private static Planar reduce(
      Line line, SampleHistory history, long first, int windows, Polynomial guide) {
    int length = line.window() / POINTS;
    Planar points = new Planar(windows * POINTS);
    int batch = Math.min(Planar.BATCH, length);
    float[] iq = new float[2 * batch];
    float[] turns = new float[batch + Kernels.PAD];
    Planar samples = new Planar(batch);
    Planar mixed = new Planar(batch);
    Polynomial shifted = new Polynomial();
    for (int at = 0; at < windows * line.window(); at += batch) {
      history.read(first + at, batch, iq);
      if (line.exponent() > 1) {
        Exponent.raise(iq, 0, batch, line.exponent(), iq);
      }
      samples.split(iq, 0, batch);
      shifted.set(guide).shift(at).writeFractions(0, batch, turns, 0);
      samples.rotate(0, turns, 0, batch, 1f / length, Float.MAX_VALUE, mixed);
      for (int j = 0; j < batch; j++) {
        points.re[at / length] += mixed.re[j];
        points.im[at / length] += mixed.im[j];
      }
    }
    return points;
  }

  /** The mean power of half-overlapped Hann windows, turned back by an offset and a tilt. */
  private static double power(Planar points, int windows, double offset, double tilt) {
    int count = windows * POINTS;
    double[] re = new double[count];
    double[] im = new double[count];
    for (int j = 0; j < count; j++) {
      double t = (j + 0.5 - count / 2.0) / POINTS;
      float turn = (float) Turns.wrap(offset * t + tilt * t * t / windows);
      re[j] = (double) points.re[j] * Trig.cosine(turn) + (double) points.im[j] * Trig.sine(turn);
      im[j] = (double) points.im[j] * Trig.cosine(turn) - (double) points.re[j] * Trig.sine(turn);
    }
    double total = 0;
    for (int start = 0; start + POINTS <= count; start += POINTS / 2) {
      double sumRe = 0;
      double sumIm = 0;
      for (int j = 0; j < POINTS; j++) {
        double weight = (1 + Trig.cosine((j + 0.5f) / POINTS - 0.5f)) / POINTS;
        sumRe += weight * re[start + j];
        sumIm += weight * im[start + j];
      }
      total += sumRe * sumRe + sumIm * sumIm;
    }
    return total / (2 * windows - 1);
  }
}
