package org.phasetrack.core;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.phasetrack.core.internal.text.Quantity;

/**
 * The setting {@code carriers}: a number of slots, or a frequency for each.
 *
 * @param frequencies in Hz; none if the strongest lines are wanted
 */
record CarrierList(int slots, List<Double> frequencies) {
  /** A choice. Each carrier that is followed takes about 1 MB. */
  private static final int MOST = 128;

  /** Reads the setting. Frequencies must lie from {@code lowest} to {@code highest} Hz. */
  static CarrierList read(SettingText text, double lowest, double highest) {
    String given = text.text(Setting.CARRIERS);
    // A unit that stands apart belongs to the number before it.
    String[] words =
        given.replaceAll("(?<=[\\d.]) (?=\\p{Alpha})", "").split("\\s*,\\s*|\\s+", MOST + 2);
    if (words.length == 1 && !given.toLowerCase(Locale.ROOT).endsWith("hz")) {
      return new CarrierList(count(text), List.of());
    }
    int slots = words.length - (words[words.length - 1].isEmpty() ? 1 : 0);
    if (slots > MOST) {
      throw text.refuse(Setting.CARRIERS, "may name at most " + MOST + " frequencies.");
    }
    List<Double> frequencies = new ArrayList<>();
    for (int i = 0; i < slots; i++) {
      double hertz = Quantity.parse("A frequency in carriers", words[i], "Hz") + 0.0;
      if (hertz < lowest || hertz > highest) {
        throw text.refuse(
            Setting.CARRIERS,
            (format(hertz) + " Hz lies outside the band that is tracked, ")
                + (format(lowest) + " to " + format(highest) + " Hz.")
                + " Give offsets from the middle of the input's band, inside any span.");
      }
      if (frequencies.contains(hertz)) {
        throw text.refuse(Setting.CARRIERS, "names " + format(hertz) + " Hz twice. Give it once.");
      }
      frequencies.add(hertz);
    }
    return new CarrierList(slots, List.copyOf(frequencies));
  }

  /** Whether it asks for more than the one strongest line. */
  boolean isCrowd() {
    return slots > 1 || !frequencies.isEmpty();
  }

  private static int count(SettingText text) {
    try {
      return text.whole(Setting.CARRIERS, 1, MOST);
    } catch (SettingException notCount) {
      throw text.refuse(
          Setting.CARRIERS,
          ("must be a whole number from 1 to " + MOST + ", or frequencies with commas between.")
              + " Write one frequency with its unit, as in 1200Hz.");
    }
  }
}
