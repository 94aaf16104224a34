package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * The samples to measure, and what is asked of them.
 *
 * @param lowest lines are wanted from this frequency to {@code highest}
 * @param analytic whether the noise ends at 0 and at half the sample rate
 * @param reduction what the samples have been through
 * @param exponents those to try, the plainest first
 * @param timescale that of the smoother; 0 if it is to be chosen for each line
 * @param breaks the times at which the phase is known to break, in order
 */
public record Band(
    Reader reader,
    long length,
    double lowest,
    double highest,
    boolean analytic,
    Reduction reduction,
    List<Integer> exponents,
    double timescale,
    List<Double> breaks) {
  /** Gives any range of the samples, in order, on any thread. */
  @FunctionalInterface
  public interface Reader {
    void read(long first, long end, Sink sink);
  }

  /** Takes interleaved samples. */
  @FunctionalInterface
  public interface Sink {
    void accept(float[] iq, int offset, int count);
  }

  /** A noise floor needs at least so many bins. */
  static final int LEAST_WINDOW = 64;

  Interval extent() {
    return new Interval(0, (double) length - 1);
  }

  /** The length of spectrum that makes a square waterfall. It sets what the eye calls a line. */
  double squareWindow() {
    return Math.sqrt((double) length);
  }

  /** The shortest spectrum in which a steady line counts. One that needs less is a hump. */
  int baseWindow() {
    return Fourier.size(squareWindow() / 4 / Math.sqrt(2), LEAST_WINDOW, 1 << 13);
  }

  /** Returns the distance from a frequency to where the noise ends; infinite if it does not. */
  double fromEdge(double frequency) {
    return analytic ? Math.abs(Turns.wrap(frequency, 0.5)) : Double.POSITIVE_INFINITY;
  }

  /** Returns the gain that the samples have been through, at a distance from the middle. */
  double gain(double offset) {
    return reduction.gain(offset / reduction.factor());
  }

  /** Cuts some times at every break. */
  List<Interval> unbroken(Interval times) {
    List<Interval> parts = new ArrayList<>();
    double start = times.start();
    for (double time : breaks) {
      if (time > start + 1 && time < times.end() - 1) {
        parts.add(new Interval(start, time - 0.5));
        start = time;
      }
    }
    parts.add(new Interval(start, times.end()));
    return parts;
  }
}
