package org.phasetrack.recordings;

import java.io.IOException;

/** A track as CSV. Java's own conversion keeps every digit and knows no locale. */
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
    line.append(point.time()).append(',').append(point.frequency()).append(',');
    line.append(point.phase()).append(',').append(point.rate()).append(',');
    line.append(point.snr()).append(point.locked() ? ",1\n" : ",0\n");
    spool.put(line.toString());
  }

  @Override
  public void flush() throws IOException {
    spool.flush();
  }
}
