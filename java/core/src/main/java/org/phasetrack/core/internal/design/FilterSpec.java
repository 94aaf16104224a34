package org.phasetrack.core.internal.design;

import java.util.List;
import org.phasetrack.core.Basis;

/**
 * What a {@link FilterDesign} is made from, in samples. Each field is in range; whether the
 * combination can be designed is for the design to say.
 *
 * @param timescale M
 * @param degree K1 - 1
 * @param noiseOrder K0; unused if there is an autocorrelation
 * @param poles K-phi; unused for FIR
 * @param delay q, for {@link DelayChoice#GIVEN}
 * @param autocorrelation at lags 0, 1, ...; empty to use the noise order
 */
public record FilterSpec(
    Basis basis,
    double timescale,
    int degree,
    int noiseOrder,
    int poles,
    DelayChoice delayChoice,
    double delay,
    Nyquist nyquist,
    List<Double> autocorrelation) {

  /** The shortest timescale, at which the poles are a quarter of the sample rate from 0. */
  public static final double MIN_TIMESCALE = 4;

  /** The longest timescale that the designs have been checked to, against exact arithmetic. */
  public static final double MAX_TIMESCALE = 1e6;

  public static final int MAX_TAPS = 65536;
  public static final int MAX_DEGREE = 4;
  public static final double MAX_DELAY_TIMESCALES = 10;

  /** Which stationary point of the noise gain (4.15) is the delay, if any. */
  public enum DelayChoice {
    OPTIMAL,
    SHORTEST,
    QUIETEST,
    GIVEN
  }

  public FilterSpec withDelay(double samples) {
    return new FilterSpec(
        basis,
        timescale,
        degree,
        noiseOrder,
        poles,
        DelayChoice.GIVEN,
        samples,
        nyquist,
        autocorrelation);
  }

  public FilterSpec withTimescale(double samples) {
    return new FilterSpec(
        basis, samples, degree, noiseOrder, poles, delayChoice, delay, nyquist, autocorrelation);
  }

  /** The number of taps or poles. */
  public int size() {
    return basis == Basis.FIR ? (int) timescale : poles;
  }

  /** The prediction of a carrier follows a sweep, if it can, even where the estimator does not. */
  public int carrierDegree() {
    return Math.max(degree, Math.min(2, size() - 1));
  }

  /** The one-sample predictor on the same poles that is quietest in white noise. */
  public FilterSpec quietPredictor(int predictorDegree) {
    return new FilterSpec(
        basis,
        timescale,
        predictorDegree,
        0,
        poles,
        predictorDegree == 0 ? DelayChoice.OPTIMAL : DelayChoice.GIVEN,
        -1,
        Nyquist.FREE,
        List.of());
  }
}
