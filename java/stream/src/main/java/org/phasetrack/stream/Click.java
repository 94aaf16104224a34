package org.phasetrack.stream;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.util.Map;
import org.phasetrack.core.Setting;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;

/**
 * A command's {@code freq}.
 *
 * @param offset in Hz from the middle of the band
 * @param changes the settings that bring it into the span
 */
record Click(double offset, Map<String, String> changes) {
  /**
   * Reads a frequency as a radio frequency if that lies in the band, and otherwise as an offset.
   *
   * @param tuning NaN if it is not known
   * @param guide the frequency that {@code center} is counted from; NaN if there is no Doppler
   *     table
   * @throws SettingException if it is in the band neither way, or no carrier can be chosen
   */
  static Click at(double hertz, Settings settings, double tuning, double guide) {
    double half = settings.sampleRate() / 2;
    double offset = Math.abs(hertz - tuning) <= half ? hertz - tuning : hertz;
    if (Math.abs(offset) > half) {
      throw new SettingException(
          ("freq is " + format(hertz) + " Hz, which is outside the band. Give an offset within ")
              + (format(half) + " Hz, ")
              + (Double.isNaN(tuning)
                  ? "or set tuning to the radio's frequency."
                  : "or a frequency that near the tuning, " + format(tuning) + " Hz."));
    }
    if (settings.namesCarriers()) {
      throw new SettingException(
          "freq cannot choose a carrier while carriers names the frequencies. Change that list.");
    }
    double center = offset - (Double.isNaN(guide) ? 0 : guide);
    boolean outside =
        settings.span() > 0 && Math.abs(center - settings.center()) > settings.span() / 2;
    return new Click(
        offset, outside ? Map.of(Setting.CENTER.key(), Double.toString(center)) : Map.of());
  }
}
