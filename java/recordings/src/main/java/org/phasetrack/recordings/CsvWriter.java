package org.phasetrack.recordings;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;

/**
 * A track as CSV. Each number is the shortest text that reads back exactly, in any locale. Jackson
 * makes that text, since Java 17's own conversion is slow, and differs from later versions'.
 */
final class CsvWriter implements TrackWriter {
  private final Spool spool;
  private final StringBuilder line = new StringBuilder();

  CsvWriter(Destination destination) throws IOException {
    spool = new Spool(destination);
    spool.put(String.join(",", TrackPoint.COLUMNS) + "\n");
  }

  @Override
  public void write(TrackPoint point) throws IOException {
    line.setLength(0);
    cell(point.time());
    cell(point.frequency());
    cell(point.phase());
    cell(point.rate());
    line.append(NumberOutput.toString(point.snr(), true)).append(point.locked() ? ",1\n" : ",0\n");
    spool.put(line.toString());
  }

  @Override
  public void flush() throws IOException {
    spool.flush();
  }

  private void cell(double value) {
    line.append(NumberOutput.toString(value, true)).append(',');
  }
}
