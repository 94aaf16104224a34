package org.phasetrack.recordings.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.util.List;

/**
 * A track as CSV. Each number is the shortest text that reads back exactly, in any locale. Jackson
 * makes that text, since Java 17's own conversion is slow, and differs from later versions'.
 */
final class CsvWriter implements TrackWriter {
  private final TrackColumn[] columns;
  private final Spool spool;
  private final StringBuilder line = new StringBuilder();

  CsvWriter(Destination destination, List<TrackColumn> columns) throws IOException {
    this.columns = columns.toArray(new TrackColumn[0]);
    spool = new Spool(destination);
    spool.put(String.join(",", columns.stream().map(TrackColumn::heading).toList()) + "\n");
  }

  @Override
  public void write(int index) throws IOException {
    line.setLength(0);
    for (TrackColumn column : columns) {
      cell(column, index).append(',');
    }
    line.setCharAt(line.length() - 1, '\n');
    spool.put(line.toString());
  }

  @Override
  public void flush() throws IOException {
    spool.flush();
  }

  private StringBuilder cell(TrackColumn column, int index) {
    return switch (column.type()) {
      case FLOAT64 -> line.append(NumberOutput.toString(column.float64At(index), true));
      case SUM -> line.append(column.sumAt(index));
      case FLOAT32 -> line.append(NumberOutput.toString(column.float32At(index), true));
      case FLAG -> line.append(column.flagAt(index) == 0 ? '0' : '1');
      case WHOLE -> line.append(column.wholeAt(index));
      case TEXT -> line.append(quoted(column.textAt(index)));
    };
  }

  /** Puts text in quotes if it holds a comma, a quote or a line break, and doubles its quotes. */
  private static String quoted(String text) {
    boolean plain = text.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
