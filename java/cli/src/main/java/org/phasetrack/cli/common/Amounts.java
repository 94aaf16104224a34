package org.phasetrack.cli.common;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/** Counts and lengths of time in options. */
public final class Amounts {
  private static final double MOST = 1e15;

  private Amounts() {}

  /** Reads a whole number of at least 1, such as {@code 1k}. */
  public static long count(String option, String text) {
    double value = Quantity.parse(option, text, "");
    if (value < 1 || value > MOST || value != Math.rint(value)) {
      throw new SettingException(
          option + " is " + Quantity.quote(text) + ", but must be a whole number from 1 to 1e15.");
    }
    return (long) value;
  }

  /** Reads a count as {@link #count} does, or a time that has a unit, in samples. */
  public static long countOrTime(String option, String text, double sampleRate) {
    return text.strip().endsWith("s") ? samples(option, text, sampleRate, 1) : count(option, text);
  }

  /** Reads a time such as {@code 1.5}, {@code 20ms} or {@code 4096samples}, in samples. */
  public static long samples(String option, String text, double sampleRate, long least) {
    String unit = text.strip().endsWith("samples") ? "samples" : "s";
    double value = Quantity.parse(option, text, unit) * (unit.equals("s") ? sampleRate : 1);
    if (value < 0 || Math.round(value) < least || value > MOST) {
      throw new SettingException(
          option + " is " + Quantity.quote(text) + ", but must be " + least + " to 1e15 samples.");
    }
    return Math.round(value);
  }

  /** Returns the next of 1, 2, 5, 10, 20 and so on. */
  public static long nextTidy(long value) {
    return Long.toString(value).startsWith("2") ? value / 2 * 5 : value * 2;
  }
}
