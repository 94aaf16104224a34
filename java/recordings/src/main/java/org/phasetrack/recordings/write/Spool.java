package org.phasetrack.recordings.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Gathers small writes into large ones. */
final class Spool {
  private static final int CAPACITY = 1 << 17;

  private final ByteBuffer buffer = ByteBuffer.allocate(CAPACITY);
  private final Destination destination;

  Spool(Destination destination) {
    this.destination = destination;
  }

  /** Returns a little-endian buffer with room for up to 128 KiB more. */
  ByteBuffer room(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      flush();
    }
    return buffer.order(ByteOrder.LITTLE_ENDIAN);
  }

  void put(String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    room(bytes.length).put(bytes);
  }

  void flush() throws IOException {
    destination.append(buffer.flip());
    buffer.clear();
  }
}
