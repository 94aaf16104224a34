package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Turns;

/**
 * A line that stands above the noise beside it, in samples and cycles per sample. With an exponent,
 * it is a line of the raised signal.
 *
 * @param window the length of the spectra that showed it
 * @param start the first sample of the first of those
 * @param end the sample after the last
 * @param firstFrequency in the first spectrum
 * @param frequency in the last
 * @param power the line's
 * @param density the power that the noise would have if it were everywhere as dense as there
 */
public record Line(
    int exponent,
    int window,
    long start,
    long end,
    double firstFrequency,
    double frequency,
    double power,
    double density) {
  /** Returns the mean rate of change of its frequency. */
  public double rate() {
    return (frequency - firstFrequency) / (double) Math.max(window, end - start - window);
  }

  /** Returns the same line, a whole number of cycles per sample higher. */
  public Line alias(double cycles) {
    return new Line(
        exponent, window, start, end, firstFrequency + cycles, frequency + cycles, power, density);
  }

  /** Returns the same line as its latest few windows alone show it, with no rate. */
  public Line latest(int windows) {
    long first = Math.max(start, end - (long) windows * window);
    return new Line(exponent, window, first, end, frequency, frequency, power, density);
  }

  /** Returns whether its latest frequency is an alias of another, within the window's main lobe. */
  public boolean isNear(double other, double margin) {
    return Math.abs(Turns.wrap(frequency - other)) < 2.0 / window + margin;
  }

  /**
   * How well it shows: its power, times its contrast, which decides between lines of like power.
   */
  public double merit() {
    return power * power / density;
  }
}
