package org.phasetrack.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.phasetrack.core.Basis;
import org.phasetrack.core.Design;
import org.phasetrack.core.Settings;

/** The filters of the paper's Tables 1 to 5, with only the settings that shape them. */
public final class PaperFilters {
  /** The number of tables. */
  public static final int TABLES = 5;

  private static final int TAPS = 64;

  private PaperFilters() {}

  /** Returns a table's filters, named as the paper names them: A1, B1 and so on. */
  public static List<Filter> table(int number) {
    List<Settings> rows = new ArrayList<>();
    switch (number) {
      case 1 -> {
        for (int row = 0; row < 8; row++) {
          rows.add(filter(Basis.FIR, row / 4, row % 4, TAPS));
        }
      }
      case 2 -> {
        for (int row = 0; row < 8; row++) {
          rows.add(filter(row % 4 == 3 ? Basis.BESSEL : Basis.FIR, 1 + row / 4, row % 4, TAPS));
        }
      }
      case 3, 4 -> {
        for (int row = 0; row < 7; row++) {
          int tenths = row + (number == 3 ? 7 : 5);
          rows.add(filter(Basis.BESSEL, number - 2, 3, 10.0 * TAPS / tenths));
        }
      }
      case 5 -> {
        rows.add(filter(Basis.FIR, 0, 0, TAPS));
        for (int order = 1; order <= 3; order++) {
          rows.add(filter(Basis.FIR, 2, order, TAPS));
        }
        for (int order = 1; order <= 3; order++) {
          double gain = Design.of(rows.get(order)).noiseGain(order);
          double timescale = Design.timescaleFor(filter(Basis.BESSEL, 2, order, TAPS), order, gain);
          rows.add(filter(Basis.BESSEL, 2, order, timescale));
        }
      }
      default -> throw new IllegalArgumentException("There is no table " + number);
    }
    List<Filter> filters = new ArrayList<>();
    for (Settings settings : rows) {
      filters.add(new Filter((char) ('A' + filters.size()) + String.valueOf(number), settings));
    }
    return filters;
  }

  /** Finds a filter by its name in the paper, in either case. */
  public static Optional<Filter> named(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    return upper.matches("[A-H][1-5]")
        ? table(upper.charAt(1) - '0').stream().filter(f -> f.name().equals(upper)).findFirst()
        : Optional.empty();
  }

  private static Settings filter(Basis basis, int degree, int noiseOrder, double timescale) {
    return Settings.builder()
        .basis(basis)
        .degree(degree)
        .noiseOrder(noiseOrder)
        .timescale(timescale)
        .build();
  }
}
