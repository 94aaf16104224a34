package org.phasetrack.cli.common;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Writes numbers and their units for people to read, the same in every locale. */
public final class Digits {
  private Digits() {}

  /** Writes the fewest digits that read back as the same number, with no exponent. */
  public static String exact(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Returns four significant digits, or all the whole ones up to a billion. */
  public static String brief(double value) {
    double size = Math.abs(value);
    if (!(size < 1e9) || (size > 0 && size < 1e-3)) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return size >= 1000
        ? rounded(value, 1)
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  /** Returns two significant digits, in a form that an option takes. */
  public static String rough(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(2)).stripTrailingZeros().toPlainString()
        : "-";
  }

  /** Returns the name of the unit of a derivative of phase. */
  public static String unit(int order, boolean hasSampleRate) {
    if (order == 0) {
      return "rad";
    }
    return hasSampleRate
        ? "Hz" + (order == 1 ? "" : order == 2 ? "/s" : "/s^" + (order - 1))
        : "cycles/sample" + (order == 1 ? "" : "^" + order);
  }

  /** Writes a number with the decimals that it takes to show steps of {@code resolution}. */
  public static String rounded(double value, double resolution) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    int decimals = (int) Math.max(0, Math.min(15, Math.ceil(-Math.log10(resolution) - 1e-9)));
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }
}
