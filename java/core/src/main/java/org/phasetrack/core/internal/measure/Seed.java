package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import java.util.List;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A trace that waits to be measured.
 *
 * @param merit the order in which seeds are tried, greatest first
 * @param replaces the lines that it is a second try at, with a longer strip or as one
 * @param tries how many have gone before it
 */
record Seed(Trace trace, double merit, List<MeasuredLine> replaces, int tries) {
  /**
   * Of two traces with the same energy the sharper is first: 4 times the window is worth 0.6 dB.
   */
  private static final double SHARPNESS = 0.1;

  /** The points at which two traces are compared. */
  private static final int COMPARED = 16;

  Seed(Trace trace) {
    this(trace, trace.energy() * Math.pow(trace.window(), SHARPNESS), List.of(), 0);
  }

  int exponent() {
    return trace.exponent();
  }

  int window() {
    return trace.window();
  }

  Interval extent() {
    return new Interval(trace.start(), trace.end());
  }

  /** Returns the trace, smoothed. */
  Course course() {
    List<Trace.Point> points = trace.points();
    double[] weights = new double[points.size()];
    Arrays.fill(weights, 1);
    return new TwoWaySmoother(
            points.stream().mapToDouble(Trace.Point::time).toArray(),
            points.stream().mapToDouble(Trace.Point::frequency).toArray(),
            weights,
            0)
        .smooth();
  }

  /** Returns the median distance of its points from another's, which is held beyond its ends. */
  double distance(Seed other) {
    List<Trace.Point> points = trace.points();
    double[] distances = new double[Math.min(COMPARED, points.size())];
    for (int i = 0; i < distances.length; i++) {
      Trace.Point point = points.get((2 * i + 1) * points.size() / distances.length / 2);
      double there = other.trace.points().get(other.trace.indexAt(point.time())).frequency();
      distances[i] = Math.abs(Turns.wrap(point.frequency() - there));
    }
    Arrays.sort(distances);
    return distances[distances.length / 2];
  }
}
