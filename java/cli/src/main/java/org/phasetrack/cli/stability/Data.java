package org.phasetrack.cli.stability;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/** What a column of values holds. */
enum Data {
  FREQUENCY,
  PHASE;

  /** Reads the user's word; null if that is null. */
  static Data parse(String word) {
    for (Data data : values()) {
      if (data.name().equalsIgnoreCase(word)) {
        return data;
      }
    }
    if (word != null) {
      throw new SettingException(
          "--data is " + Quantity.quote(word) + ", but must be frequency or phase.");
    }
    return null;
  }
}
