package org.phasetrack.cli.measure;

import static org.phasetrack.cli.common.Digits.rough;
import static org.phasetrack.cli.common.Digits.rounded;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.core.Carrier;

/** The lines of a recording as text, one to a row, with the digits that their precision earns. */
final class Table {
  /** With what is printed around them, so many rows fit a terminal of 24 lines. */
  private static final int MOST_ROWS = 16;

  private Table() {}

  /** Returns the lines of text. A long list is cut unless the user chose it. */
  static List<String> of(List<Line> lines, boolean chosen) {
    if (lines.isEmpty()) {
      return List.of("No line was found.");
    }
    List<Line> shown = chosen ? lines : lines.subList(0, Math.min(MOST_ROWS, lines.size()));
    List<List<String>> columns = new ArrayList<>();
    columns.add(column("carrier", shown, line -> String.valueOf(line.number())));
    columns.add(column("start_s", shown, line -> seconds(line, line.first())));
    columns.add(column("end_s", shown, line -> seconds(line, line.last())));
    columns.add(column("frequency_hz", shown, line -> hertz(line, 0)));
    if (shown.stream().anyMatch(line -> !Double.isNaN(line.tuning()))) {
      columns.add(column("rf_hz", shown, line -> hertz(line, line.tuning())));
    }
    columns.add(column("drift_hz_per_s", shown, Table::drift));
    columns.add(column("cn0_dbhz", shown, line -> rounded(line.carrier().cn0(), 0.1)));
    columns.add(column("precision_hz", shown, line -> rough(line.carrier().precision())));
    columns.add(column("locked_%", shown, line -> rounded(100 * line.carrier().lockedShare(), 1)));
    List<String> text = new ArrayList<>();
    for (int row = 0; row <= shown.size(); row++) {
      StringBuilder cells = new StringBuilder();
      for (List<String> column : columns) {
        cells.append(column.get(row)).append("  ");
      }
      cells.append(row == 0 ? "note" : shown.get(row - 1).note());
      text.add(cells.toString().stripTrailing());
    }
    if (shown.size() < lines.size()) {
      text.add(
          ("Only the strongest " + shown.size() + " of " + lines.size() + " are listed.")
              + " --carrier all lists them all.");
    }
    return text;
  }

  /** Returns the heading and the cells, aligned to the right. */
  private static List<String> column(String heading, List<Line> lines, Function<Line, String> of) {
    List<String> cells = Stream.concat(Stream.of(heading), lines.stream().map(of)).toList();
    int width = cells.stream().mapToInt(String::length).max().orElseThrow();
    return cells.stream().map(cell -> " ".repeat(width - cell.length()) + cell).toList();
  }

  private static String seconds(Line line, long index) {
    return rounded((double) index / line.rate(), line.carrier().interval());
  }

  private static String hertz(Line line, double tuning) {
    double value = tuning + line.trend().mean();
    return rounded(value, Math.max(line.carrier().precision(), 10 * Math.ulp(value)));
  }

  private static String drift(Line line) {
    Carrier carrier = line.carrier();
    return rounded(line.trend().slope(), carrier.precision() / (carrier.end() - carrier.start()));
  }
}
