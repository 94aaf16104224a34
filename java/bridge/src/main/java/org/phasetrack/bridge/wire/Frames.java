package org.phasetrack.bridge.wire;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import org.phasetrack.stream.BadMessage;
import zmq.Msg;
import zmq.msg.MsgAllocator;

/**
 * Gives one socket's incoming frames their memory, up to a limit.
 *
 * <p>JeroMQ's own limit hangs up without a word, loses the messages behind, and never reconnects.
 * Here an oversized frame is read into a bin, and arrives in its turn as an {@link Oversized}. One
 * too large even for the bin leaves the decoder out of step, and the socket must be opened anew.
 *
 * <p>ZeroMQ's queue counts messages, whatever their size. So a large message gets its memory only
 * once the reader has emptied the queue. Until then the I/O thread waits, and TCP holds the sender.
 */
final class Frames implements MsgAllocator {
  /** The limit of any socket but the input of samples. A message over it is large. */
  static final int SMALL_LIMIT = 2 << 20;

  /** The limit of the input of samples, whose I/O thread serves nothing else and so may wait. */
  static final int LARGE_LIMIT = 128 << 20;

  private static final int BIN_SIZE = 16 << 20;

  /** About what the objects around a frame's bytes take. */
  private static final int OVERHEAD = 64;

  private final int limit;
  private final Semaphore emptied = new Semaphore(0);
  private volatile boolean closed;
  private WeakReference<byte[]> bin = new WeakReference<>(null);
  private long messageSize;
  private volatile long derailedBy;
  private volatile Msg latest = new Msg();

  /** Stands for a frame that was thrown away, and has the size of its message so far. */
  static final class Oversized extends Msg {
    final long claimedSize;

    private Oversized(long claimedSize, ByteBuffer bin) {
      super(bin);
      this.claimedSize = claimedSize;
    }
  }

  Frames(int limit) {
    this.limit = limit;
  }

  int limit() {
    return limit;
  }

  /** Says whether the reader, on its latest look, found the queue empty. */
  void looked(boolean empty) {
    emptied.drainPermits();
    if (empty) {
      emptied.release();
    }
  }

  /** Lets the I/O thread go on, so that the socket can close. */
  void close() {
    closed = true;
    emptied.release();
  }

  BadMessage tooLarge(long size) {
    return new BadMessage(
        "it has "
            + size
            + " bytes, over the limit of "
            + limit
            + ". Send fewer samples at a time.");
  }

  @Override
  public Msg allocate(int size) {
    // ZeroMQ's queue limit counts whole messages, so the parts of one are added up here.
    long earlier = latest.hasMore() ? messageSize + OVERHEAD : 0;
    messageSize = earlier + size;
    if (derailedBy == 0 && (size < 0 || messageSize > Math.max(limit, BIN_SIZE))) {
      derailedBy = size < 0 ? Integer.MAX_VALUE : messageSize;
    }
    Msg frame;
    if (derailedBy != 0) {
      frame = new Oversized(derailedBy, ByteBuffer.allocate(Byte.MAX_VALUE));
    } else if (messageSize > limit) {
      frame = new Oversized(messageSize, ByteBuffer.wrap(bin(), 0, size).slice());
    } else {
      if (messageSize > SMALL_LIMIT && earlier <= SMALL_LIMIT + OVERHEAD) {
        awaitReader();
      }
      frame = new Msg(size);
    }
    latest = frame;
    return frame;
  }

  /** Returns the size of the frame that put the decoder out of step, or 0. */
  long derailedBy() {
    return derailedBy;
  }

  /** Returns the frame that was begun last. After a failed handshake, it is the peer's greeting. */
  Msg latest() {
    return latest;
  }

  private void awaitReader() {
    if (!closed) {
      emptied.acquireUninterruptibly();
    }
  }

  private byte[] bin() {
    byte[] bytes = bin.get();
    if (bytes == null) {
      bytes = new byte[BIN_SIZE];
      bin = new WeakReference<>(bytes);
    }
    return bytes;
  }
}
