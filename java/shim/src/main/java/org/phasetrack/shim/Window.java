package org.phasetrack.shim;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A reusable view of the caller's memory.
 *
 * <p>Wrapping each buffer anew would cost a JNI call and an object. Instead one buffer spans the
 * gigabyte around the last address, and its position and limit fence off what the caller gave.
 */
final class Window {
  /** The most bytes that {@link #at} can show. */
  static final int MAX_BYTES = 1 << 28;

  private static final int SIZE = 4 * MAX_BYTES;
  private static final long PAGE = 4096;

  private ByteBuffer buffer;
  private long base;

  /** Returns a buffer whose remaining bytes are those at the address, until the next call. */
  ByteBuffer at(long address, int bytes) {
    if (buffer == null || address < base || address - base > SIZE - bytes) {
      base = Math.max(PAGE, (address - SIZE / 2) & -PAGE);
      buffer = new Pointer(base).getByteBuffer(0, SIZE).order(ByteOrder.nativeOrder());
    }
    int start = (int) (address - base);
    return buffer.limit(start + bytes).position(start);
  }

  long getLong(long address) {
    return at(address, Long.BYTES).getLong();
  }
}
