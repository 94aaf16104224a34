package org.phasetrack.cli.common;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lines up a table's cells, for a terminal. */
public final class Columns {
  private Columns() {}

  /** Returns a line for each row, with every cell aligned to the right. */
  public static List<String> aligned(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow())
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(i -> " ".repeat(widths[i] - row.get(i).length()) + row.get(i))
                    .collect(Collectors.joining("  "))
                    .stripTrailing())
        .toList();
  }
}
