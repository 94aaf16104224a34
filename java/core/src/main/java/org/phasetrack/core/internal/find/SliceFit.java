package org.phasetrack.core.internal.find;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * The most likely polynomial phase in a narrow slice of a spectrum.
 *
 * <p>The slice is taken back to a few dozen samples in time. There a grid over rate and jerk is
 * cheap, whatever the window's length, and Gauss-Newton steps refine the best point. Time u runs
 * from -1 to 1 across the window, and phase is in turns.
 */
final class SliceFit {
  /**
   * The step of the grid, in turns at the window's edge. Halfway between two rates the phase is
   * wrong by u^2 / 6 turns, which loses 0.4 dB. Halfway between two jerks it loses 0.7 dB.
   */
  private static final double GRID = 1.0 / 3;

  /** What is left of u^3 at the window's edge once its best line, 0.6 u, is taken out. */
  private static final double CUBIC_AT_EDGE = 0.4;

  /** The Gauss-Newton steps. The count is empirical: AutoAccuracyTest.type3 fails with none. */
  private static final int REFINEMENTS = 3;

  /** The bins, in the order of a transform, I and Q interleaved. The fit overwrites them. */
  private final float[] slice;

  /** The result, in the window's samples, less the frequency of the slice's middle. */
  private final Polynomial phase = new Polynomial();

  /** In the units of the window's samples, as are the powers. */
  private double amplitude;

  /** The power in the slice that the fit leaves unexplained. */
  private double unexplained;

  /** The signal in the first and last third of the window, over {@link #amplitude}. */
  private double early;

  private double late;

  private final int count;
  private final int degree;
  private final double size;
  private final double half;
  private final int rates;
  private final int jerks;
  private final double meanSquare;
  private final double cubeOnLine;
  private final Fourier inverse;
  private final Fourier forward;
  private final float[] padded;
  private final Planar samples;
  private final Planar z;
  private final float[] turns;
  private final Polynomial trial = new Polynomial();
  private final Polynomial best = new Polynomial();

  /** Rate and jerk are the greatest to try, per sample of the window. */
  SliceFit(int bins, int window, int size, int degree, double rate, double jerk) {
    this.degree = degree;
    this.size = size;
    count = (int) Math.ceil((double) bins * window / size);
    half = (count - 1) / 2.0 * size / bins;
    rates = degree < 2 ? 0 : (int) Math.round(rate / 2 * half * half / GRID);
    jerks = degree < 3 ? 0 : (int) Math.round(CUBIC_AT_EDGE * jerk / 6 * half * half * half / GRID);
    double squares = 0;
    double fourths = 0;
    for (int m = 0; m < count; m++) {
      squares += Math.pow(time(m), 2);
      fourths += Math.pow(time(m), 4);
    }
    meanSquare = squares / count;
    cubeOnLine = fourths / squares;
    slice = new float[2 * bins];
    padded = new float[4 * bins];
    inverse = new Fourier(bins);
    forward = new Fourier(2 * bins);
    samples = new Planar(count);
    z = new Planar(count);
    turns = new float[count + Kernels.PAD];
  }

  /** Sets a bin, counted from the slice's middle. */
  void setBin(int bin, float re, float im) {
    int at = 2 * bin & (slice.length - 1);
    slice[at] = re;
    slice[at + 1] = im;
  }

  Polynomial phase(Polynomial into) {
    return into.set(phase);
  }

  double amplitude() {
    return amplitude;
  }

  double unexplained() {
    return unexplained;
  }

  double early() {
    return early;
  }

  double late() {
    return late;
  }

  /** Returns the power in the first few cosines of the amplitude, over that of its mean. */
  double wander(int terms) {
    double power = 0;
    for (int k = 1; k <= terms; k++) {
      double sum = 0;
      for (int m = 0; m < count; m++) {
        sum += z.re[m] * Trig.cosine((float) Turns.wrap(k * (m + 0.5) / (2 * count)));
      }
      power += 2 * sum * sum;
    }
    return power / Math.pow(count * amplitude, 2);
  }

  int hypotheses() {
    return (2 * rates + 1) * (2 * jerks + 1);
  }

  void fit() {
    inverse.inverse(slice, 0);
    double power = 0;
    for (int m = 0; m < count; m++) {
      samples.re[m] = (float) (slice[2 * m] / size);
      samples.im[m] = (float) (slice[2 * m + 1] / size);
      power += samples.re[m] * samples.re[m] + samples.im[m] * samples.im[m];
    }
    searchGrid();
    for (int pass = 0; pass < REFINEMENTS; pass++) {
      refine();
    }
    remove(best);
    amplitude = meanInPhase(0, count);
    unexplained = power / count - amplitude * amplitude;
    early = meanInPhase(0, count / 3) / amplitude;
    late = meanInPhase(count - count / 3, count) / amplitude;
    phase.set(best).shift(-1).stretch(1 / half);
  }

  private double time(int m) {
    return 2.0 * m / (count - 1) - 1;
  }

  private void searchGrid() {
    int points = padded.length / 2;
    float highest = -1;
    for (int jerk = -jerks; jerk <= jerks; jerk++) {
      for (int rate = -rates; rate <= rates; rate++) {
        remove(phase.set(0, 0, rate * GRID, jerk * GRID / CUBIC_AT_EDGE, 0));
        Arrays.fill(padded, 0);
        for (int m = 0; m < count; m++) {
          padded[2 * m] = z.re[m];
          padded[2 * m + 1] = z.im[m];
        }
        forward.forward(padded, 0);
        for (int k = -points / 4; k <= points / 4; k++) {
          float re = padded[2 * (k & (points - 1))];
          float im = padded[2 * (k & (points - 1)) + 1];
          if (re * re + im * im > highest) {
            highest = re * re + im * im;
            double slope = (count - 1) / 2.0 * k / points;
            best.set(Trig.arctangent(im, re) + slope, slope, phase.c2, phase.c3, 0);
          }
        }
      }
    }
  }

  /** One step along each of the first few polynomials that are orthogonal over the samples. */
  private void refine() {
    remove(best);
    double level = meanInPhase(0, count) * Turns.RADIANS;
    for (int order = 0; level > 0 && order <= Math.min(3, degree); order++) {
      switch (order) {
        case 0 -> phase.set(1, 0, 0, 0, 0);
        case 1 -> phase.set(0, 1, 0, 0, 0);
        case 2 -> phase.set(-meanSquare, 0, 1, 0, 0);
        default -> phase.set(0, -cubeOnLine, 0, 1, 0);
      }
      double along = 0;
      double norm = 0;
      for (int m = 0; m < count; m++) {
        double shape = phase.at(time(m));
        along += shape * z.im[m];
        norm += shape * shape;
      }
      best.add(phase.times(along / (norm * level)));
    }
  }

  private void remove(Polynomial inTime) {
    trial.set(inTime).shift(-1).stretch(2.0 / (count - 1));
    trial.writeFractions(0, count, turns, 0);
    samples.rotate(0, turns, 0, count, 1, Float.MAX_VALUE, z);
  }

  private double meanInPhase(int from, int to) {
    double sum = 0;
    for (int m = from; m < to; m++) {
      sum += z.re[m];
    }
    return sum / (to - from);
  }
}
