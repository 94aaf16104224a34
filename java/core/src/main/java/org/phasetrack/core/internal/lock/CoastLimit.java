package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.design.FilterDesign;

/** How far ahead a track can be extrapolated and still be sure of its turn count. */
final class CoastLimit {
  /**
   * In rad^2. A carrier counts as back when it is within a radian of the track. To be a whole turn
   * out, the track must then be wrong by 2 pi - 1 = 5.3 rad, which is over five deviations.
   */
  private static final double GREATEST_VARIANCE = 1;

  /** The limits tried run from 1/16 of a timescale to 8 timescales, at four to an octave. */
  private static final int POINTS = 29;

  private final double[] samples = new double[POINTS];
  private final double[] noiseGains = new double[POINTS];

  /** The squared error from a term above the predictor's degree, over that one sample ahead. */
  private final double[] lagGains = new double[POINTS];

  CoastLimit(FilterDesign predictor, int degree) {
    double first = bias(predictor, degree);
    for (int i = 0; i < POINTS; i++) {
      samples[i] = predictor.timescale() / 16 * Math.pow(2, i / 4.0);
      FilterDesign ahead = predictor.withDelay(-1 - samples[i]);
      noiseGains[i] = ahead.noiseGain(0);
      lagGains[i] = Math.pow(bias(ahead, degree) / first, 2);
    }
  }

  /**
   * Returns the limit, in samples.
   *
   * @param variance of one sample's phase, in rad^2
   * @param measured the mean square of the slow error in predictions made {@code lead} samples
   *     ahead
   */
  double samples(double variance, double measured, int lead) {
    double lagSquared = measured;
    for (int i = 0; i < POINTS && samples[i] <= lead; i++) {
      lagSquared = measured / lagGains[i];
    }
    double limit = 0;
    for (int i = 0; i < POINTS; i++) {
      if (Math.max(variance * noiseGains[i], lagSquared * lagGains[i]) > GREATEST_VARIANCE) {
        break;
      }
      limit = samples[i];
    }
    return limit;
  }

  private static double bias(FilterDesign design, int degree) {
    return design.moment(degree + 1) - Math.pow(design.delay(), degree + 1);
  }
}
