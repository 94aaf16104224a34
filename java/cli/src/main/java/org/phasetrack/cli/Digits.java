package org.phasetrack.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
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
        ? rounded(value, 1)
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  /** Writes a number with the decimals that it takes to show steps of {@code resolution}. */
  static String rounded(double value, double resolution) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    int decimals = (int) Math.max(0, Math.min(15, Math.ceil(-Math.log10(resolution) - 1e-9)));
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }
}
