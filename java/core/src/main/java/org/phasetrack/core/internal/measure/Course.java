package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A smooth frequency for all time, with its phase. Between its knots it is the cubic that matches
 * value and slope at both, and beyond them a straight line. It is immutable.
 */
final class Course {
  private final double[] times;
  private final double[] frequencies;
  private final double[] rates;
  private final double[] errors;

  /** In turns, from the first knot. */
  private final double[] phases;

  /** Takes at least one knot, in order of time, with the standard deviation of each frequency. */
  Course(double[] times, double[] frequencies, double[] rates, double[] errors) {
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

  double frequency(double time) {
    return expand(time, new Polynomial()).c1;
  }

  /** The standard deviation of the frequency. Beyond the knots it is that of the nearest. */
  double error(double time) {
    int i = knotBefore(time);
    if (i < 0 || i == times.length - 1) {
      return errors[Math.max(0, i)];
    }
    return errors[i] + (errors[i + 1] - errors[i]) * (time - times[i]) / (times[i + 1] - times[i]);
  }

  /** Copies out the phase from a time on, which holds until {@link #nextKnot}. */
  Polynomial expand(double time, Polynomial into) {
    int before = knotBefore(time);
    int i = Math.max(0, before);
    into.set(phases[i], frequencies[i], rates[i] / 2, 0, 0);
    if (before >= 0 && i < times.length - 1) {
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

  private int knotBefore(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 2;
  }
}
