package org.phasetrack.cli.stability;

import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Confidence intervals from the chi-squared distribution. Its degrees of freedom are Greenhall and
 * Riley's, from the covariance of a variance's terms, and for the total variance NIST SP 1065's.
 */
final class Confidence {
  static final double LEVEL = 0.95;

  /**
   * The covariance is smooth on the scale of tau, so it is summed in at most so many steps of one.
   */
  private static final int FINEST = 256;

  /**
   * For white, flicker and random-walk FM: b and c in the total variance's freedom, b T / tau - c,
   * and a in its bias, 1 - a tau / T.
   */
  private static final double[][] TOTAL = {{1.5, 0, 0}, {1.17, 0.22, 0.481}, {0.93, 0.36, 0.75}};

  private Confidence() {}

  /**
   * Returns the factors by which the truth may lie below and above an estimate from so many terms.
   */
  static double[] factors(Deviation deviation, PowerLaw noise, int m, long terms) {
    double freedom;
    double bias = 1;
    if (deviation == Deviation.TOTDEV && noise.alpha() <= 0) {
      double[] fit = TOTAL[-noise.alpha()];
      double taus = (double) (terms + 1) / m;
      freedom = Math.min(fit[0] * taus - fit[1], (double) terms * 2 / 3);
      bias = 1 - fit[2] / taus;
    } else {
      freedom = freedom(deviation, noise.alpha(), m, terms);
    }
    ChiSquaredDistribution spread = new ChiSquaredDistribution(Math.max(1, freedom));
    double scale = spread.getDegreesOfFreedom() / bias;
    return new double[] {
      Math.sqrt(scale / spread.inverseCumulativeProbability((1 + LEVEL) / 2)),
      Math.sqrt(scale / spread.inverseCumulativeProbability((1 - LEVEL) / 2))
    };
  }

  private static double freedom(Deviation deviation, int alpha, int m, long terms) {
    int perTau = deviation.overlapping ? m : 1;
    // Unaveraged white phase is alike only at whole multiples of tau.
    boolean spiked = alpha == 2 && !deviation.modified;
    int steps = spiked ? 1 : Math.min(perTau, FINEST);
    double count = Math.max(1, (double) terms * steps / perTau);
    double sharpness = deviation.modified ? 1 : Math.min(m, FINEST);
    double own = covariance(0, deviation.order, sharpness, alpha);
    double sum = 1;
    for (int j = 1; j < count && j <= (deviation.order + 1) * steps; j++) {
      double shared = covariance((double) j / steps, deviation.order, sharpness, alpha) / own;
      sum += 2 * (1 - j / count) * shared * shared;
    }
    return (spiked ? (double) terms : count) / sum;
  }

  /** That of two terms, so many taus apart, whose phases are each averaged over tau / sharpness. */
  private static double covariance(double lag, int order, double sharpness, int alpha) {
    double sum = 0;
    for (int k = -order; k <= order; k++) {
      double t = lag + k;
      double ofPhase =
          2 * kernel(t, alpha)
              - kernel(t - 1 / sharpness, alpha)
              - kernel(t + 1 / sharpness, alpha);
      sum +=
          (k % 2 == 0 ? 1 : -1)
              * (double) CombinatoricsUtils.binomialCoefficient(2 * order, order + k)
              * ofPhase;
    }
    return sum;
  }

  /** The generalised autocovariance of the phase's integral, but for a constant factor. */
  private static double kernel(double t, int alpha) {
    double size = Math.abs(t);
    return size == 0 ? 0 : Math.pow(size, 3 - alpha) * (alpha % 2 == 0 ? 1 : Math.log(size));
  }
}
