package org.phasetrack.cli.products;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/**
 * The frequency that an oscillator's errors are fractions of.
 *
 * @param offset where it lies in the band, in Hz
 */
public record Nominal(double hertz, double offset) {
  public static final String HELP =
      "The oscillator's nominal frequency. Default: the carrier's mean, with the tuning";

  /** Reads the option; NaN if it is null. */
  public static double parse(String text) {
    double hertz = text == null ? Double.NaN : Quantity.parse("--nominal", text, "Hz");
    if (hertz <= 0) {
      throw new SettingException(
          "--nominal is " + Quantity.quote(text) + ", but must be above 0 Hz.");
    }
    return hertz;
  }

  /** Refuses to go on with neither the user's value nor a tuning, each of which may be NaN. */
  public static void require(double given, double tuning) {
    if (Double.isNaN(given) && Double.isNaN(tuning)) {
      throw new SettingException(
          "The carrier's own frequency is needed, and the input gives only an offset. Give --nominal, or the radio's --tuning, which is 0 for direct sampling.");
    }
  }

  /**
   * Takes the user's value and the tuning, one of which may be NaN, and the carrier's mean offset.
   */
  public static Nominal of(double given, double tuning, double mean) {
    require(given, tuning);
    double hertz = Double.isNaN(given) ? tuning + mean : given;
    if (!(hertz > 0)) {
      throw new SettingException(
          "The carrier lies at "
              + Quantity.format(hertz)
              + " Hz. Give its --nominal frequency, or the right --tuning.");
    }
    // With no tuning, or behind a mixer that the tuning leaves out, the mean is taken as nominal.
    boolean direct = Math.abs(hertz - tuning - mean) < 0.01 * hertz;
    return new Nominal(hertz, direct ? hertz - tuning : mean);
  }
}
