package org.phasetrack.simulation;

import java.util.List;
import java.util.OptionalDouble;

/** One filter's results, in the order of the study's SNRs. */
public record VarianceCurve(Filter filter, List<Point> points) {
  /** A tracker counts as failed this far above the analytic variance, in dB. */
  static final double FAILURE = 3;

  /**
   * The results at one SNR.
   *
   * @param variance the mean square error, which includes the bias, as in the paper
   * @param bias the mean error
   * @param analytic the variance by equation 3.18
   */
  public record Point(double snr, double variance, double bias, double analytic) {
    /** Returns the variance over the analytic one, in dB. */
    public double excess() {
      return 10 * Math.log10(variance / analytic);
    }
  }

  /** Returns the results at the last SNR, the highest if they rise. */
  public Point last() {
    return points.get(points.size() - 1);
  }

  /** Returns the SNR from which no later point is a {@link #FAILURE}, if there is one. */
  public OptionalDouble threshold() {
    OptionalDouble threshold = OptionalDouble.empty();
    for (int i = points.size() - 1; i >= 0 && points.get(i).excess() < FAILURE; i--) {
      threshold = OptionalDouble.of(points.get(i).snr());
    }
    return threshold;
  }
}
