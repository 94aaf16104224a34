package org.phasetrack.simulation;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.Sweep;

/**
 * A sweep whose frequency is the parabola through three values: at the first, middle and last
 * sample. They are in Hz, and may pass half the sample rate.
 */
public record Signal(double sampleRate, int length, double first, double middle, double last) {
  /** The length of the paper's signals. */
  public static final int PAPER_LENGTH = 1000;

  private static final double MAX_CYCLES_PER_SAMPLE = 1000;

  /**
   * Checks the values.
   *
   * @throws SettingException if one is refused
   */
  public Signal {
    if (length < 3) {
      throw new SettingException("samples is " + length + ", but must be at least 3.");
    }
    double highest = Math.max(Math.abs(first), Math.max(Math.abs(middle), Math.abs(last)));
    if (!(highest <= MAX_CYCLES_PER_SAMPLE * sampleRate)) {
      throw new SettingException(
          "The signal's frequencies must be within 1000 times the sample rate. Give sample_rate,"
              + " or frequencies in cycles per sample.");
    }
  }

  /**
   * Returns the paper's signal type 1 (a tone), 2 (a linear sweep) or 3 (a quadratic sweep).
   *
   * @throws SettingException for any other type
   */
  public static Signal ofType(int type, double sampleRate, int length) {
    double[] cycles =
        switch (type) {
          case 1 -> new double[] {0.01, 0.01, 0.01};
          case 2 -> new double[] {0, 0.125, 0.25};
          case 3 -> new double[] {0, 4, 16};
          default -> throw new SettingException("signal is " + type + ", but must be 1, 2 or 3.");
        };
    return new Signal(
        sampleRate, length, cycles[0] * sampleRate, cycles[1] * sampleRate, cycles[2] * sampleRate);
  }

  /** Returns the degree of the phase polynomial. */
  int degree() {
    double bend = Math.abs(first - 2 * middle + last);
    return bend > 1e-12 * (Math.abs(first) + Math.abs(last)) ? 3 : first == last ? 1 : 2;
  }

  /** Returns the phase and its derivatives at sample 0, in radians and samples. */
  double[] derivatives(double phase) {
    double radians = 2 * Math.PI / sampleRate;
    return new double[] {
      phase,
      first * radians,
      rate() * radians / sampleRate,
      acceleration() * radians / (sampleRate * sampleRate)
    };
  }

  Sweep sweep(double phase) {
    return new Sweep(sampleRate, phase, first, rate(), acceleration());
  }

  private double halfDuration() {
    return (length - 1) / (2 * sampleRate);
  }

  private double rate() {
    return (middle - first) / halfDuration() - acceleration() * halfDuration() / 2;
  }

  private double acceleration() {
    return (first - 2 * middle + last) / (halfDuration() * halfDuration());
  }
}
