package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A smooth frequency for all time, with its phase. Between its knots it is the cubic that matches
 * value and slope at both, and beyond them a straight line. It is immutable.
 */
final class Course {
  /** Beyond its ends it has the mean slope between so many knots, half of the shortest smoother. */
  private static final int END_KNOTS = 5;

  /** Noise in a cubic's end slope, carried over those knots, seldom passes so many error bars. */
  private static final double END_NOISE = 8;

  private final double[] times;
  private final double[] frequencies;
  private final double[] rates;
  private final double[] errors;

  /** The knots over which the slope beyond each end is taken. */
  private final int endKnots;

  /** In turns, from the first knot. */
  private final double[] phases;

  /** Takes at least one knot, in order of time, with the standard deviation of each frequency. */
  Course(double[] times, double[] frequencies, double[] rates, double[] errors) {
    this(times, frequencies, rates, errors, END_KNOTS);
  }

  private Course(
      double[] times, double[] frequencies, double[] rates, double[] errors, int endKnots) {
    this.endKnots = endKnots;
    this.times = times;
    this.frequencies = frequencies;
    this.rates = rates;
    this.errors = errors;
    phases = new double[times.length];
    for (int i = 1; i < times.length; i++) {
      double h = times[i] - times[i - 1];
      phases[i] =
          phases[i - 1]
              + h
                  * ((frequencies[i - 1] + frequencies[i]) / 2
                      + h * (rates[i - 1] - rates[i]) / 12);
    }
  }

  static Course steady(double frequency) {
    return new Course(new double[1], new double[] {frequency}, new double[1], new double[1]);
  }

  /** Returns this course, going on beyond its ends at its mean slope over all its length. */
  Course withMeanSlope() {
    return new Course(times, frequencies, rates, errors, times.length);
  }

  /** Returns this course with another added to it, at this one's knots and with its errors. */
  Course plus(Course other) {
    double[] sums = new double[times.length];
    double[] slopes = new double[times.length];
    Polynomial phase = new Polynomial();
    for (int i = 0; i < times.length; i++) {
      other.expand(times[i], phase);
      sums[i] = frequencies[i] + phase.c1;
      slopes[i] = rates[i] + 2 * phase.c2;
    }
    return new Course(times, sums, slopes, errors);
  }

  double frequency(double time) {
    return expand(time, new Polynomial()).c1;
  }

  /** The standard deviation of the frequency. It grows beyond the knots. */
  double error(double time) {
    int i = knotBefore(time);
    if (times.length == 1) {
      return errors[0];
    }
    if (i < 0 || i == times.length - 1) {
      int end = Math.max(0, i);
      return errors[end] * (1 + (time - times[end]) / (times[end] - times[i < 0 ? 1 : i - 1]));
    }
    return errors[i] + (errors[i + 1] - errors[i]) * (time - times[i]) / (times[i + 1] - times[i]);
  }

  /** The mean of that over the knots. */
  double usualError() {
    return Arrays.stream(errors).average().orElseThrow();
  }

  /** Copies out the phase from a time on, which holds until {@link #nextKnot}. */
  Polynomial expand(double time, Polynomial into) {
    int before = knotBefore(time);
    int i = Math.max(0, before);
    into.set(phases[i], frequencies[i], rates[i] / 2, 0, 0);
    if (before < 0 || before == times.length - 1) {
      into.c2 =
          slopeBeyond(
                  i, before < 0 ? Math.min(endKnots, times.length - 1) : Math.max(0, i - endKnots))
              / 2;
    } else {
      double h = times[i + 1] - times[i];
      double slope = (frequencies[i + 1] - frequencies[i]) / h;
      into.c3 = (3 * slope - 2 * rates[i] - rates[i + 1]) / h / 3;
      into.c4 = (rates[i] + rates[i + 1] - 2 * slope) / h / h / 4;
    }
    return into.shift(time - times[i]);
  }

  /** Returns the time of the first knot after a time; infinite if there is none. */
  double nextKnot(double time) {
    int next = knotBefore(time) + 1;
    return next < times.length ? times[next] : Double.POSITIVE_INFINITY;
  }

  /** Returns the phase at evenly spaced times, wrapped. */
  float[] fractions(double first, double step, int count) {
    float[] turns = new float[count];
    Polynomial phase = new Polynomial();
    for (int j = 0; j < count; ) {
      double time = first + j * step;
      int end = (int) Math.min(count, j + Math.max(1, Math.ceil((nextKnot(time) - time) / step)));
      expand(time, phase).stretch(step);
      for (int from = j; j < end; j++) {
        turns[j] = (float) Turns.wrap(phase.at(j - from));
      }
    }
    return turns;
  }

  /**
   * The slope at the very end is the noisiest of all, and counts only as far as the course bends.
   */
  private double slopeBeyond(int end, int inner) {
    double span = times[end] - times[inner];
    if (span == 0) {
      return rates[end];
    }
    double mean = (frequencies[end] - frequencies[inner]) / span;
    double bend = Math.pow((rates[end] - mean) * span, 2);
    double noise = Math.pow(END_NOISE * errors[end], 2) + Double.MIN_NORMAL;
    return endKnots > END_KNOTS ? mean : mean + (rates[end] - mean) * bend / (bend + noise);
  }

  private int knotBefore(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns the mean time from one of its points to the next. */
  double spacing() {
    return (times[times.length - 1] - times[0]) / Math.max(1, times.length - 1);
  }
}
