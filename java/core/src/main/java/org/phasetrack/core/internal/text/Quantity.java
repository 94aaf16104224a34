package org.phasetrack.core.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;

/** Numbers as people type them: {@code 2.4M}, {@code 2.4e6}, {@code 250k}, {@code 48kHz}. */
public final class Quantity {
  private static final int MAX_LENGTH = 64;
  private static final Pattern NUMBER =
      Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,4})?) ?(\\S*)");

  private Quantity() {}

  /**
   * Reads a finite number with an optional prefix ({@code k}, {@code M}, {@code G}) and unit. The
   * prefix {@code m} is milli only in exactly {@code mHz} or {@code ms}: people type it for mega.
   *
   * @param name what the number is for, as the message should call it
   * @param unit the unit that may follow, such as {@code Hz} or {@code s}; empty for none
   * @throws SettingException if the text is not a finite number, or is ambiguous
   */
  public static double parse(String name, String text, String unit) {
    String trimmed = text.strip();
    String refused = name + " is " + quote(trimmed);
    if (trimmed.contains(",")) {
      throw new SettingException(
          refused + ", and a comma is ambiguous. Write 2.4M or 2400000, with no separators.");
    }
    Matcher match = NUMBER.matcher(trimmed);
    if (trimmed.length() <= MAX_LENGTH && match.matches()) {
      String suffix = match.group(2);
      int power = 0;
      if (!suffix.isEmpty() && !isUnit(suffix, unit)) {
        String rest = suffix.substring(1);
        power =
            switch (rest.isEmpty() || isUnit(rest, unit) ? suffix.charAt(0) : '?') {
              case 'k', 'K' -> 3;
              case 'M' -> 6;
              case 'G', 'g' -> 9;
              case 'm' -> milli(refused, !unit.isEmpty() && rest.equals(unit));
              default -> throw notNumber(refused, unit);
            };
      }
      double value = new BigDecimal(match.group(1)).scaleByPowerOfTen(power).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw notNumber(refused, unit);
  }

  /** Writes a number for a message: at most ten digits, in any locale. */
  public static String format(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(10)).stripTrailingZeros();
    return Math.abs(value) < 1e15 && Math.abs(value) > 1e-7
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** Quotes a user's text for a message, on one line and of bounded length. */
  public static String quote(String text) {
    String head = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "..." : text;
    return "'" + head.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  private static boolean isUnit(String text, String unit) {
    return text.equalsIgnoreCase(unit)
        || (unit.equals("Hz") && (text.equalsIgnoreCase("sps") || text.equalsIgnoreCase("S/s")));
  }

  private static int milli(String refused, boolean certain) {
    if (!certain) {
      throw new SettingException(
          refused
              + ", and m is ambiguous. Write 10M for ten million, or 0.01 for ten thousandths.");
    }
    return -3;
  }

  private static SettingException notNumber(String refused, String unit) {
    return new SettingException(
        refused
            + ", which is not a finite number"
            + (unit.isEmpty() ? "" : " of " + unit.replaceFirst("^s$", "seconds"))
            + ". Write it like 10, 2.4e6 or 250k.");
  }
}
