package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A line as it showed in spectra of one length, in samples and cycles per sample. With an exponent,
 * it is a line of the raised signal.
 *
 * @param window the length of the spectra
 * @param points in order of time
 */
public record Trace(int exponent, int window, List<Point> points) {
  /**
   * The line in one spectrum.
   *
   * @param time the spectrum's middle
   * @param span the samples that the point stands for
   * @param density the power that the noise would have if it were everywhere as dense as there
   */
  public record Point(double time, double frequency, float span, double power, double density) {
    /** Returns it with its powers in another unit. */
    public Point times(double gain) {
      return new Point(time, frequency, span, power * gain, density * gain);
    }
  }

  /** Copies the list. */
  public Trace {
    points = List.copyOf(points);
  }

  /** Returns at most so many traces, with the most energy first. */
  static List<Trace> strongest(List<Trace> traces, int most) {
    return traces.stream()
        .map(trace -> Map.entry(trace, -trace.energy()))
        .sorted(Map.Entry.comparingByValue())
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }

  public double start() {
    return points.get(0).time() - window / 2.0;
  }

  public double end() {
    return points.get(points.size() - 1).time() + window / 2.0;
  }

  /** Returns the index of the first point at or after a time, or else of the last. */
  public int indexAt(double time) {
    int low = 0;
    for (int high = points.size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (points.get(middle).time() < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The line's energy, in power times samples. */
  public double energy() {
    return points.stream().mapToDouble(point -> point.power() * point.span()).sum();
  }

  /** Its mean power, where it showed. */
  public double power() {
    return energy() / points.stream().mapToDouble(Point::span).sum();
  }

  /** Returns the same line at no more than so many of its points, evenly spread. */
  public Trace thinned(int most) {
    int stride = (points.size() + most - 1) / most;
    List<Point> kept = new ArrayList<>();
    for (int i = 0; i < points.size(); i += stride) {
      Point p = points.get(i);
      kept.add(new Point(p.time(), p.frequency(), p.span() * stride, p.power(), p.density()));
    }
    return new Trace(exponent, window, kept);
  }
}
