package org.phasetrack.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes numbers for people to read, the same in every locale. */
final class Digits {
  private Digits() {}

  /** Returns four significant digits, or all the whole ones up to a billion. */
  static String brief(double value) {
    double size = Math.abs(value);
    if (!(size < 1e9) || (size > 0 && size < 1e-3)) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return size >= 1000
        ? Amounts.rounded(value, 1)
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
