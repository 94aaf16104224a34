package org.phasetrack.cli.stability;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.stream.table.TextTable;

/** The rows of a track's file, one by one, in any of its formats. */
interface TrackRows extends Closeable {
  List<String> headings();

  /** Moves to the next row, and returns whether there is one. */
  boolean next() throws IOException;

  /** Returns a cell of the row; NaN if it is empty. A date is in Unix seconds. */
  double number(int column);

  /** Returns the rows of a table in text. */
  static TrackRows of(TextTable table) {
    return new TrackRows() {
      @Override
      public List<String> headings() {
        return table.headings();
      }

      @Override
      public boolean next() throws IOException {
        return table.next();
      }

      @Override
      public double number(int column) {
        return table.isDate(column)
            ? Utc.between(Instant.EPOCH, table.date(column))
            : table.number(column);
      }

      @Override
      public void close() throws IOException {
        table.close();
      }
    };
  }
}
