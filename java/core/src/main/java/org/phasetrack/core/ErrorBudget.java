package org.phasetrack.core;

import java.util.Objects;
import org.phasetrack.core.internal.design.ExponentLoss;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.pipeline.NoiseGain;
import org.phasetrack.core.internal.pipeline.Plan;

/**
 * The steady-state errors to expect from a {@link Tracker} that holds its signal.
 *
 * <p>An order names an output by its derivative: 0 is phase in radians, 1 frequency in Hz, 2 rate
 * in Hz/s, and so on to 4. SNR is in dB: signal power over the noise power in the whole sample
 * band. The paper's SNR counts one component of the noise, and so reads 3.01 dB higher. A sweep's
 * rate is in Hz/s and its acceleration in Hz/s^2.
 *
 * <p>With a {@code span}, the figures are for the span's filter and the filter that runs behind it
 * at a lower rate, with the carrier near {@code center}.
 */
public final class ErrorBudget {
  /** The most error in radians, noise and lag together, at which a predictor is sure of lock. */
  private static final double SURE_PREDICTION = 0.25;

  /** The SNR from which a plain angle is unwrapped without error. */
  private static final double SURE_ANGLE = 10;

  /** The noise bandwidth of the filter for a span, in spans. */
  private static final double SPAN_NOISE = 1.25;

  private final Settings settings;
  private final Plan plan;
  private final NoiseGain noiseGain;

  /**
   * Designs the filter that the settings describe.
   *
   * @throws SettingException if no filter meets them
   */
  public ErrorBudget(Settings settings) {
    this.settings = settings;
    Objects.requireNonNull(settings.filter()); // It refuses an automatic bandwidth.
    plan = settings.plan();
    noiseGain = plan.noiseGain(plan.estimator(), plan.isCentred());
  }

  /** Returns how many of an order's units make one radian per sample to that power. */
  public static double unit(int order, double sampleRate) {
    return order == 0 ? 1 : Math.pow(sampleRate, order) / (2 * Math.PI);
  }

  /** Returns the variance of one sample's angle at high SNR, in square radians. */
  public static double angleVariance(double snr) {
    return 0.5 * Math.pow(10, -snr / 10);
  }

  /** Returns the rms error that noise causes (3.18), with any loss from the exponent. */
  public double noise(int order, double snr) {
    return Math.sqrt(noiseGain.of(order) * variance(snr)) * unit(order, settings.sampleRate());
  }

  /** Returns the size of the error that a sweep causes, for the worst signs of its terms. */
  public double bias(int order, double rate, double acceleration) {
    return bias(plan.estimator(), settings.degree(), order, rate, acceleration);
  }

  /**
   * Returns whether the tracker, once on the signal, can be relied on to stay there. It errs on the
   * safe side: most hold on a few dB lower, with more error than {@link #noise} says.
   */
  public boolean holds(double snr, double rate, double acceleration) {
    if (settings.preDifferences() > 0 || settings.modulation() == Modulation.FSK) {
      return snrInSpan(snr) >= SURE_ANGLE + 5 * Math.max(0, settings.preDifferences() - 1);
    }
    FilterDesign design = plan.estimator();
    FilterSpec spec = design.spec();
    boolean auto = settings.method() == Method.AUTO;
    int degree = auto ? spec.carrierDegree() : settings.degree();
    FilterDesign predictor =
        auto
            ? degree == 0 ? design : FilterDesign.of(spec.quietPredictor(degree))
            : settings.unwrapWith() == UnwrapWith.PREDICTOR ? design.predictor() : design;
    double gain = plan.noiseGain(predictor, false).of(0);
    double error = Math.sqrt(gain * variance(snr)) + bias(predictor, degree, 0, rate, acceleration);
    return settings.exponent() * error <= SURE_PREDICTION && (auto || snrInSpan(snr) >= SURE_ANGLE);
  }

  private double variance(double snr) {
    return angleVariance(snr) * ExponentLoss.of(settings.exponent(), snrInSpan(snr));
  }

  private double snrInSpan(double snr) {
    double share = SPAN_NOISE * settings.span() / settings.sampleRate();
    return share == 0 || share > 1 ? snr : snr - 10 * Math.log10(share);
  }

  private double bias(
      FilterDesign filter, int degree, int order, double rate, double acceleration) {
    double sampleRate = settings.sampleRate() / plan.samplesPerStep();
    double second = Math.abs(rate) / unit(2, sampleRate);
    double third = Math.abs(acceleration) / unit(3, sampleRate);
    // The impulse response's second and third moments about its delay.
    double q = filter.delay();
    double spread = degree >= 2 ? 0 : filter.moment(2) - q * q;
    double skew = degree >= 3 ? 0 : filter.moment(3) - q * q * q - 3 * q * spread;
    // A Bessel filter at its optimal delay has no skew, which rounding must not hide.
    skew = Math.abs(skew) < 1e-10 * Math.abs(q * q * q) ? 0 : skew;
    double bias =
        switch (order) {
          case 0 -> second * Math.abs(spread) / 2 + third * Math.abs(skew) / 6;
          case 1 -> third * Math.abs(spread / 2 + (plan.isCentred() ? 1.0 / 6 : 1.0 / 24));
          default -> 0;
        };
    return bias * unit(order, sampleRate);
  }
}
