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
  /** Of two traces with the same energy the sharper is first: 4 times the window is worth 6%. */
  private static final double SHARPNESS = 0.04;

  /** The points at which two traces are compared. */
  private static final int COMPARED = 16;

  /** The shortest block is this share of the shortest spectrum that a steady line may need. */
  private static final double BLOCKS_IN_WINDOW = 16;

  /** A follower wants an SNR of 6 in a block. This leaves room for a keyed line to be stronger. */
  private static final double BLOCK_SNR = 1;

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

  /**
   * The shortest block that a follower of it may use. That is a share of its spectra, or more if
   * the line is too weak to have a phase in that.
   */
  double shortestBlock(Band band) {
    double[] times =
        trace.points().stream().mapToDouble(p -> p.density() / p.power()).sorted().toArray();
    double weak = BLOCK_SNR * times[times.length / 10];
    // The block's first null must shut out whatever lies where a real signal's band ends.
    double edge = 1 / band.fromEdge(trace.points().get(times.length / 2).frequency());
    return Math.max(
        Math.min(Math.max(weak, edge), window() / 4.0),
        Math.min(window(), band.baseWindow()) / BLOCKS_IN_WINDOW);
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
            0,
            1,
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
