package org.phasetrack.recordings.read;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.stream.Stamp;

/**
 * A value of SigMF's {@code core:datetime}.
 *
 * @param written the seconds that its last digit stands for
 * @param evident the same without trailing zeros, which may only pad a coarser clock
 */
record Datetime(Stamp stamp, double written, double evident) {
  /** SigMF asks for RFC 3339 in UTC. Real files also drop the separators or the zone. */
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d):?(\\d\\d):?([0-5]\\d|60)(?:[.,](\\d+))?"
              + " ?([-+]\\d\\d(?::?\\d\\d)?)?Z?");

  /** Returns null if the text is not a date and time. */
  static Datetime parse(String text) {
    Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return null;
    }
    long minute;
    try {
      minute =
          LocalDateTime.of(
                  field(parts, 1),
                  field(parts, 2),
                  field(parts, 3),
                  field(parts, 4),
                  field(parts, 5))
              .toEpochSecond(
                  parts.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(8)));
    } catch (DateTimeException impossible) {
      return null;
    }
    String digits = parts.group(7) == null ? "" : parts.group(7);
    return new Datetime(
        new Stamp((double) (minute + field(parts, 6)), Double.parseDouble("0." + digits)),
        Math.pow(10, -digits.length()),
        Math.pow(10, -digits.replaceFirst("0+$", "").length()));
  }

  private static int field(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }
}
