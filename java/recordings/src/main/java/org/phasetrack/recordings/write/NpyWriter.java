package org.phasetrack.recordings.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** A track in version 1.0 of NumPy's format. The header gets its row count at the end. */
final class NpyWriter implements TrackWriter {
  private static final int LEAST_HEADER_BYTES = 256;

  /** The format asks that the rows start at a multiple of this many bytes. */
  private static final int ALIGNMENT = 64;

  /** The magic string, the version and the header's length come before its text. */
  private static final int PREFIX_BYTES = 10;

  /** NumPy's name for the type of a column, and the size of one value. */
  private record Field(String type, int bytes) {}

  private final TrackColumn[] columns;
  private final int rowBytes;
  private final Destination destination;
  private final Spool spool;
  private long rows;

  NpyWriter(Destination destination, List<TrackColumn> columns) throws IOException {
    this.destination = destination;
    this.columns = columns.toArray(new TrackColumn[0]);
    rowBytes = columns.stream().mapToInt(column -> field(column).bytes).sum();
    spool = new Spool(destination);
    destination.append(header());
  }

  @Override
  public void write(int index) throws IOException {
    ByteBuffer row = spool.room(rowBytes);
    for (TrackColumn column : columns) {
      switch (column.type()) {
        case FLOAT64, SUM -> row.putDouble(column.float64At(index));
        case FLOAT32 -> row.putFloat(column.float32At(index));
        case FLAG -> row.put(column.flagAt(index));
        case WHOLE -> row.putLong(column.wholeAt(index));
        case TEXT -> putText(row, column.textAt(index), column.width());
      }
    }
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

  private static Field field(TrackColumn column) {
    return switch (column.type()) {
      case FLOAT64, SUM -> new Field("<f8", Double.BYTES);
      case FLOAT32 -> new Field("<f4", Float.BYTES);
      case FLAG -> new Field("|b1", 1);
      case WHOLE -> new Field("<i8", Long.BYTES);
      case TEXT -> new Field("<U" + column.width(), Integer.BYTES * column.width());
    };
  }

  /** NumPy holds text as UTF-32, padded with zeros. */
  private static void putText(ByteBuffer row, String text, int width) {
    for (int character : Arrays.copyOf(text.codePoints().toArray(), width)) {
      row.putInt(character);
    }
  }

  /** The header has room for any count of rows, so that its size never changes. */
  private ByteBuffer header() {
    int longest = PREFIX_BYTES + description(Long.MAX_VALUE).length() + 1;
    int size = Math.max(LEAST_HEADER_BYTES, (longest + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT);
    ByteBuffer header = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    header.put("\223NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1));
    header.putShort((short) (size - PREFIX_BYTES));
    String text = description(rows);
    text += " ".repeat(header.remaining() - text.length() - 1) + "\n";
    return header.put(text.getBytes(StandardCharsets.US_ASCII)).flip();
  }

  private String description(long rowCount) {
    StringBuilder text = new StringBuilder("{'descr': [");
    for (TrackColumn column : columns) {
      text.append("('" + column.heading() + "', '" + field(column).type + "'), ");
    }
    return text + "], 'fortran_order': False, 'shape': (" + rowCount + ",)}";
  }
}
