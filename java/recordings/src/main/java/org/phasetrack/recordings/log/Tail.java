package org.phasetrack.recordings.log;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.internal.text.Utc;

/**
 * Where a log's file has got to.
 *
 * @param size the bytes in its whole lines
 * @param time that of its last row
 * @param carrier the highest number so far
 * @param segments one more than the highest so far
 */
record Tail(long size, Instant time, long carrier, long segments) {
  static final Tail EMPTY = new Tail(0, Instant.EPOCH, 0, 0);

  /** The bytes that are read from a file's end. They are a day of one carrier. */
  private static final int MOST_BYTES = 16 << 20;

  private static final Pattern ROW =
      Pattern.compile("(?m)^([-\\dT:.]{29}Z),.*,(\\d{1,15}),(\\d{1,15})\\n");

  /** Reads a file, unless it has another header than ours. Part of ours counts as an empty file. */
  static Optional<Tail> of(FileChannel file, byte[] header) throws IOException {
    byte[] start = read(file, 0, header.length);
    if (!Arrays.equals(start, Arrays.copyOf(header, start.length))) {
      return Optional.empty();
    }
    if (start.length < header.length) {
      return Optional.of(EMPTY);
    }
    long from = Math.max(0, file.size() - MOST_BYTES);
    String text =
        new String(read(file, from, (int) (file.size() - from)), StandardCharsets.ISO_8859_1);
    String time = "";
    long carrier = 0;
    long segments = 0;
    for (Matcher row = ROW.matcher(text); row.find(); ) {
      time = row.group(1);
      carrier = Math.max(carrier, Long.parseLong(row.group(2)));
      segments = Math.max(segments, Long.parseLong(row.group(3)) + 1);
    }
    long size = from + text.lastIndexOf('\n') + 1;
    return Optional.of(new Tail(size, Utc.parse(time).orElse(Instant.EPOCH), carrier, segments));
  }

  private static byte[] read(FileChannel file, long from, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    for (int got = 0; got >= 0 && bytes.hasRemaining(); ) {
      got = file.read(bytes, from + bytes.position());
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
