package org.phasetrack.core.internal.design;

/**
 * The squaring loss: how much multiplying each sample's angle by k raises the variance of the phase
 * that is found from many samples. For a noisy sample r e^(i a) of a unit carrier, that variance is
 * in proportion to E[(r sin ka)^2] / (k E[r cos ka])^2.
 */
public final class ExponentLoss {
  /** From this SNR the loss is under 0.1 dB at any exponent, and the grid would be too coarse. */
  private static final double NEGLIGIBLE_FROM = 26;

  /** Below this SNR the mean is lost in rounding, and the loss follows its asymptote. */
  private static final double ASYMPTOTE_BELOW = -25;

  private static final int RADII = 32;
  private static final int ANGLES = 96;

  /** The grid covers this many standard deviations of the noise, which leaves out 2e-8 of it. */
  private static final double DEVIATIONS = 6;

  private ExponentLoss() {}

  /** Returns the ratio of variances at an SNR in dB. */
  public static double of(int exponent, double snr) {
    if (exponent == 1 || snr > NEGLIGIBLE_FROM) {
      return 1;
    }
    if (snr < ASYMPTOTE_BELOW) {
      double below = ASYMPTOTE_BELOW - snr;
      return of(exponent, ASYMPTOTE_BELOW) * Math.pow(10, (exponent - 1) * below / 10);
    }
    double variance = 0.5 * Math.pow(10, -snr / 10);
    double radius = DEVIATIONS * Math.sqrt(variance);
    double inner = Math.max(0, 1 - radius);
    double total = 0;
    double along = 0;
    double across = 0;
    for (int j = 0; j < ANGLES; j++) {
      double angle = Math.PI * (j + 0.5) / ANGLES;
      double cos = Math.cos(angle);
      double raisedCos = Math.cos(exponent * angle);
      for (int i = 0; i < RADII; i++) {
        double r = inner + (1 + radius - inner) * (i + 0.5) / RADII;
        double weight = r * Math.exp(-(r * r - 2 * r * cos + 1) / (2 * variance));
        total += weight;
        along += weight * r * raisedCos;
        across += weight * r * r * (1 - raisedCos * raisedCos);
      }
    }
    return across * total / (Math.pow(exponent * along, 2) * variance);
  }
}
