package org.phasetrack.cli.predict;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.orekit.errors.OrekitException;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.time.AbsoluteDate;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.stream.table.TextLines;
import org.phasetrack.stream.table.TextTable;

/** One set of two-line elements in a file, with the name above it, which may be empty. */
record Elements(String name, TLE tle) {
  /** The whole catalogue takes a third of this. */
  private static final long MOST_BYTES = 32L << 20;

  private record Lines(String name, String first, String second, int number) {
    String satellite() {
      return first.substring(2, 7).strip().replaceFirst("^0+", "");
    }
  }

  /**
   * Reads the set that is nearest a time.
   *
   * @param wanted a name or a catalogue number; null if the file should hold just one satellite
   */
  static Elements read(Path file, String wanted, Earth earth, AbsoluteDate time)
      throws IOException {
    String shown = Quantity.quote(file.toString());
    List<Lines> all = sets(file, shown);
    List<Lines> named =
        all.stream()
            .filter(
                set ->
                    wanted == null
                        || set.name.equalsIgnoreCase(wanted.strip())
                        || set.satellite().equals(wanted.strip().replaceFirst("^0+", "")))
            .toList();
    if (all.isEmpty()) {
      throw new SettingException(
          shown
              + " has no two-line elements. They are two lines of 69 characters, which start with 1 and 2.");
    }
    if (named.stream().map(Lines::satellite).distinct().count() != 1) {
      Lines example = all.get(0);
      throw new SettingException(
          (shown
                  + (named.isEmpty()
                      ? " has no satellite " + Quantity.quote(wanted)
                      : " has several satellites"))
              + (". Give --satellite a catalogue number or a whole name, such as "
                  + Quantity.quote(example.name.isEmpty() ? example.satellite() : example.name)
                  + "."));
    }
    return named.stream()
        .map(set -> new Elements(set.name, parse(set, shown, earth)))
        .min(Comparator.comparingDouble(set -> Math.abs(set.tle.getDate().durationFrom(time))))
        .orElseThrow();
  }

  /** Returns its name, or else its number. */
  String label() {
    return name.isEmpty() ? "Satellite " + tle.getSatelliteNumber() : Quantity.quote(name);
  }

  private static List<Lines> sets(Path file, String shown) throws IOException {
    List<Lines> sets = new ArrayList<>();
    try (InputStream stream = TextTable.open(file, shown, MOST_BYTES)) {
      TextLines lines = new TextLines(stream, shown, MOST_BYTES);
      String older = "";
      String old = "";
      for (String read; (read = lines.next()) != null; ) {
        String line = read.strip();
        if (line.startsWith("2 ") && old.startsWith("1 ") && old.length() > 7) {
          sets.add(new Lines(older.replaceFirst("^0 ", ""), old, line, (int) lines.number()));
          old = "";
        } else if (!line.isEmpty()) {
          older = old;
          old = line;
        }
      }
    }
    return sets;
  }

  private static TLE parse(Lines set, String shown, Earth earth) {
    String cause = "their columns are out of place";
    try {
      if (TLE.isFormatOK(set.first, set.second)) {
        return new TLE(set.first, set.second, earth.utc());
      }
    } catch (OrekitException | IllegalArgumentException wrong) {
      cause = wrong.getMessage().contains("checksum") ? "a checksum is wrong" : "a field is wrong";
    }
    throw new SettingException(
        "The elements that end on line "
            + set.number
            + " of "
            + shown
            + " are damaged: "
            + cause
            + ". Copy them again, with every space.");
  }
}
