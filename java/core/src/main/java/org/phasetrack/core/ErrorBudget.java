package org.phasetrack.core;

/**
 * The steady-state errors to expect from a {@link Tracker} that holds its signal.
 *
 * <p>An order names an output by its derivative: 0 is phase in radians, 1 frequency in Hz, 2 rate
 * in Hz/s, and so on to 4. SNR is in dB: signal power over the noise power in the whole sample
 * band. The paper's SNR counts one component of the noise, and so reads 3.01 dB higher.
 */
public final class ErrorBudget {
  private final Settings settings;
  private final Design design;

  /**
   * Designs the filter that the settings describe.
   *
   * @throws SettingException if no filter meets them
   */
  public ErrorBudget(Settings settings) {
    this.settings = settings;
    design = Design.of(settings);
  }

  /** Returns how many of an order's units make one radian per sample to that power. */
  public static double unit(int order, double sampleRate) {
    return order == 0 ? 1 : Math.pow(sampleRate, order) / (2 * Math.PI);
  }

  /** Returns the variance of one sample's angle at high SNR, in square radians. */
  public static double angleVariance(double snr) {
    return 0.5 * Math.pow(10, -snr / 10);
  }

  /** Returns the rms error that noise causes (3.18). */
  public double noise(int order, double snr) {
    double gain = design.noiseGain(order);
    if (order == 1 && centralDifference()) {
      gain -= design.noiseGain(2) / 4;
    }
    return Math.sqrt(gain * angleVariance(snr)) * unit(order, settings.sampleRate());
  }

  /**
   * Returns the size of the error that a sweep causes, for the worst signs of its terms.
   *
   * @param rate in Hz/s
   * @param jerk in Hz/s^2
   */
  public double bias(int order, double rate, double jerk) {
    double sampleRate = settings.sampleRate();
    double second = Math.abs(rate) / unit(2, sampleRate);
    double third = Math.abs(jerk) / unit(3, sampleRate);
    double spread = centralMoment(2) / 2;
    double bias =
        switch (order) {
          case 0 -> second * Math.abs(spread) + third * Math.abs(centralMoment(3)) / 6;
          case 1 -> third * Math.abs(spread + (centralDifference() ? 1.0 / 6 : 1.0 / 24));
          default -> 0;
        };
    return bias * unit(order, sampleRate);
  }

  private boolean centralDifference() {
    return settings.method() == Method.AUTO;
  }

  /** Returns the second or third moment about the delay. */
  private double centralMoment(int k) {
    if (k <= settings.degree()) {
      return 0;
    }
    double q = design.delay();
    double second = design.moment(2) - Math.pow(q, 2);
    return k == 2 ? second : design.moment(3) - Math.pow(q, 3) - 3 * q * second;
  }
}
