package org.phasetrack.stream.table;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.text.Quantity;

/** What a column's heading says of its meaning and its unit. */
public final class Heading {
  private static final Map<String, Double> HERTZ =
      Map.of("hz", 1.0, "khz", 1e3, "mhz", 1e6, "ghz", 1e9);

  private static final Map<String, Double> SECONDS = timeUnits();

  private final String text;
  private final List<String> words;

  /** Takes the heading, which is empty if there is none. */
  public Heading(String text) {
    this.text = text;
    // A byte that was not UTF-8, and stands before an s, is a micro sign.
    String plain = text.toLowerCase(Locale.ROOT).replaceAll("[\u00b5\u03bc\ufffd](?=s\\b)", "u");
    words = List.of(plain.split("[^\\p{L}]+", -1));
  }

  /** Returns a heading for each of a table's columns. */
  public static List<Heading> of(TextTable table) {
    List<String> given = table.headings();
    return IntStream.range(0, table.width())
        .mapToObj(i -> new Heading(i < given.size() ? given.get(i) : ""))
        .toList();
  }

  /** Returns whether it is exactly this, in any case. */
  public boolean is(String name) {
    return text.equalsIgnoreCase(name);
  }

  /** Returns whether any of its words matches a pattern in lower case. */
  public boolean says(String pattern) {
    return words.stream().anyMatch(word -> word.matches(pattern));
  }

  public boolean isTime() {
    return (says("t|time.*|utc|date.*|epoch|unix.*|elapsed|mjd|jd")
            || words.get(0).matches("secs?|seconds"))
        && !says("error|interval");
  }

  /** Returns the seconds in its unit of time, which is a second unless it names another. */
  public double seconds() {
    return words.stream()
        .filter(SECONDS::containsKey)
        .mapToDouble(SECONDS::get)
        .findFirst()
        .orElse(1);
  }

  /** Returns the Hz in its unit of frequency; NaN if it names none. */
  public double hertz() {
    return text.contains("mHz")
        ? 1e-3
        : words.stream()
            .filter(HERTZ::containsKey)
            .mapToDouble(HERTZ::get)
            .findFirst()
            .orElse(Double.NaN);
  }

  /** Returns whether its unit is a speed or a rate. */
  public boolean isPerSecond() {
    return text.toLowerCase(Locale.ROOT).matches(".*(/ ?s|per.s).*") || says("rate|velocity|speed");
  }

  @Override
  public String toString() {
    return Quantity.quote(text);
  }

  private static Map<String, Double> timeUnits() {
    Map<String, Double> units = new HashMap<>();
    Map.of(
            "ps",
            1e-12,
            "ns nanoseconds",
            1e-9,
            "us microseconds",
            1e-6,
            "ms msec millis milliseconds",
            1e-3,
            "min mins minute minutes",
            60.0,
            "h hr hour hours",
            3600.0,
            "day days mjd jd",
            86400.0)
        .forEach(
            (names, size) -> List.of(names.split(" ", -1)).forEach(name -> units.put(name, size)));
    return Map.copyOf(units);
  }
}
