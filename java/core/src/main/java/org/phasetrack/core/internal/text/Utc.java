package org.phasetrack.core.internal.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;

/** Dates and times as text. As in Unix time, a leap second has no place of its own. */
public final class Utc {
  /** The characters that {@link #format} writes. */
  public static final int WIDTH = 30;

  /** RFC 3339. Real files also drop the separators or the zone. */
  private static final Pattern FORM =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d):?(\\d\\d):?([0-5]\\d|60)(?:[.,](\\d+))?"
              + " ?([-+]\\d\\d(?::?\\d\\d)?)?Z?");

  private static final Pattern UNIX =
      Pattern.compile("\\d{8,10}(\\.\\d{0,20})?|\\d\\.\\d{1,20}E\\+?0?9");

  /** A clock that reads under a year has counted from zero, and was never set to the date. */
  public static final double EARLIEST = 365 * 86400;

  /** The modified Julian date at which Unix time starts. */
  public static final double UNIX_MJD = 40_587;

  /** The year 2200, which leaves room in 64 bits of nanoseconds. */
  private static final double LATEST = 7.25e9;

  private static final DateTimeFormatter NANOSECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private Utc() {}

  /** Reads a date and time, which is in UTC unless it names a zone. */
  public static Optional<Instant> parse(String text) {
    Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return Optional.empty();
    }
    try {
      String nanos = (parts.group(7) == null ? "" : parts.group(7)) + "0".repeat(9);
      return Optional.of(
          LocalDateTime.of(
                  field(parts, 1),
                  field(parts, 2),
                  field(parts, 3),
                  field(parts, 4),
                  field(parts, 5))
              .toInstant(parts.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(8)))
              .plusSeconds(field(parts, 6))
              .plusNanos(Long.parseLong(nanos.substring(0, 9))));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }

  /**
   * Reads a time that a user gave: a date and time, or Unix seconds.
   *
   * @throws SettingException if it is neither, or is not from 1971 to 2199
   */
  public static Instant parse(String name, String text) {
    String plain = text.strip().toUpperCase(Locale.ROOT);
    Optional<Instant> time = parse(plain);
    if (UNIX.matcher(plain).matches()) {
      BigDecimal seconds = new BigDecimal(plain);
      long nanos = seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue();
      time = Optional.of(Instant.ofEpochSecond(seconds.longValue(), nanos));
    }
    return time.filter(found -> isDate((double) found.getEpochSecond()))
        .orElseThrow(
            () ->
                new SettingException(
                    (name
                            + " is "
                            + Quantity.quote(text)
                            + ", which is not a time from 1971 to 2199.")
                        + " Write it like 2024-01-31T12:00:00Z, or as Unix seconds."));
  }

  /** Returns whether a clock's reading, in Unix seconds, can be a date. */
  public static boolean isDate(double seconds) {
    return seconds >= EARLIEST && seconds < LATEST;
  }

  /** Returns the time of a clock's reading in two parts, unless it cannot be a date. */
  public static Optional<Instant> of(double seconds, double fraction) {
    double whole = Math.floor(seconds);
    return isDate(seconds) && isDate(seconds + fraction)
        ? Optional.of(plus(Instant.ofEpochSecond((long) whole), seconds - whole + fraction))
        : Optional.empty();
  }

  /** Adds seconds, to the nearest nanosecond. */
  public static Instant plus(Instant time, double seconds) {
    double whole = Math.floor(seconds);
    return time.plusSeconds((long) whole).plusNanos(Math.round((seconds - whole) * 1e9));
  }

  /** Returns the seconds from one time to another. */
  public static double between(Instant from, Instant to) {
    return (double) (to.getEpochSecond() - from.getEpochSecond())
        + (to.getNano() - from.getNano()) * 1e-9;
  }

  /** Writes ISO 8601, to the nanosecond. */
  public static String format(Instant time) {
    return NANOSECONDS.format(time);
  }

  private static int field(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }
}
