package org.phasetrack.cli.common;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.phasetrack.core.Output;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.text.Quantity;

/** The names of the columns that a track can have, and a user's choice among them. */
public final class Headings {
  public static final String TIME = "time_s";
  public static final String SEGMENT = "segment";
  public static final String CARRIER = "carrier";
  public static final String UTC = "utc";
  public static final String RF = "rf_hz";
  public static final String RESIDUAL = "residual_hz";

  /** A file has these unless others are asked for. A new column does not join them. */
  public static final List<String> RELEASED =
      List.of(TIME, "frequency_hz", "phase_rad", "rate_hz_per_s", "snr_db", "locked");

  private static final Map<String, Output> OUTPUTS = outputs();

  private Headings() {}

  public static List<String> all() {
    List<String> all = new ArrayList<>(List.of(TIME));
    all.addAll(OUTPUTS.keySet());
    all.addAll(List.of(SEGMENT, UTC, RF, RESIDUAL));
    return all;
  }

  /** Returns the output that fills a column; null if none does. */
  public static Output output(String heading) {
    return OUTPUTS.get(heading);
  }

  /** Reads {@code all}, or a list in which an output's name also stands for its column. */
  public static List<String> parse(String text) {
    if (text.strip().equalsIgnoreCase("all")) {
      return all();
    }
    List<String> chosen = new ArrayList<>();
    for (String name : text.split(",", -1)) {
      String heading = find(name.strip());
      if (chosen.contains(heading)) {
        throw new SettingException("--columns names " + heading + " twice. Give it once.");
      }
      chosen.add(heading);
    }
    return chosen;
  }

  private static String find(String name) {
    String wanted = name.toLowerCase(Locale.ROOT).replace('-', '_');
    for (String heading : all()) {
      Output output = output(heading);
      if (heading.equals(wanted)
          || heading.equals(wanted + "_hz")
          || (output != null && output.key().equals(wanted))) {
        return heading;
      }
    }
    throw new SettingException(
        ("--columns names " + Quantity.quote(name) + ", which is not a column. Give all by itself,")
            + (" or some of these with commas between: " + String.join(", ", all()) + "."));
  }

  private static Map<String, Output> outputs() {
    Map<String, Output> outputs = new LinkedHashMap<>();
    for (Output output : Output.values()) {
      String heading = Column.named(output.key()).heading();
      if (!heading.isEmpty()) {
        outputs.put(heading, output);
      }
    }
    return outputs;
  }
}
