package org.phasetrack.recordings;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A track in version 1.0 of NumPy's format. The header gets its row count at the end. */
final class NpyWriter implements TrackWriter {
  private static final List<String> TYPES = List.of("<f8", "<f8", "<f8", "<f8", "<f4", "|b1");
  private static final int ROW_BYTES = 37;
  private static final int HEADER_BYTES = 256;

  private final Destination destination;
  private final Spool spool;
  private long rows;

  NpyWriter(Destination destination) throws IOException {
    this.destination = destination;
    spool = new Spool(destination);
    destination.append(header());
  }

  @Override
  public void write(TrackPoint point) throws IOException {
    ByteBuffer row = spool.room(ROW_BYTES);
    row.putDouble(point.time()).putDouble(point.frequency()).putDouble(point.phase());
    row.putDouble(point.rate()).putFloat(point.snr()).put((byte) (point.locked() ? 1 : 0));
    rows++;
  }

  @Override
  public void flush() throws IOException {
    spool.flush();
  }

  @Override
  public void finish() throws IOException {
    flush();
    destination.rewriteStart(header());
  }

  private ByteBuffer header() {
    StringBuilder text = new StringBuilder("{'descr': [");
    for (int i = 0; i < TYPES.size(); i++) {
      text.append("('" + TrackPoint.COLUMNS.get(i) + "', '" + TYPES.get(i) + "'), ");
    }
    text.append("], 'fortran_order': False, 'shape': (" + rows + ",)}");
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    header.put("\223NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1));
    header.putShort((short) (header.remaining() - Short.BYTES));
    text.append(" ".repeat(header.remaining() - text.length() - 1)).append('\n');
    return header.put(text.toString().getBytes(StandardCharsets.US_ASCII)).flip();
  }
}
