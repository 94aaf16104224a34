package org.phasetrack.bridge;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import zmq.Msg;
import zmq.msg.MsgAllocator;

/**
 * Gives one socket's incoming frames their memory, up to a limit.
 *
 * <p>JeroMQ's own limit hangs up without a word, loses the messages behind, and never reconnects.
 * Here an oversized frame is read into a bin, and arrives in its turn as an {@link Oversized}. One
 * too large even for the bin leaves the decoder out of step, and the socket must be opened anew.
 */
final class Frames implements MsgAllocator {
  static final int MAX_MESSAGE_SIZE = 2 << 20;
  static final int BIN_SIZE = 16 << 20;

  /** About what the objects around a frame's bytes take. */
  private static final int OVERHEAD = 64;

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

  static BadMessage tooLarge(long size) {
    return new BadMessage(
        "it has "
            + size
            + " bytes, over the limit of "
            + MAX_MESSAGE_SIZE
            + ". Send fewer samples at a time.");
  }

  @Override
  public Msg allocate(int size) {
    // ZeroMQ's queue limit counts whole messages, so the parts of one are added up here.
    messageSize = (latest.hasMore() ? messageSize + OVERHEAD : 0) + size;
    if (derailedBy == 0 && (size < 0 || messageSize > BIN_SIZE)) {
      derailedBy = size < 0 ? Integer.MAX_VALUE : messageSize;
    }
    Msg frame;
    if (derailedBy != 0) {
      frame = new Oversized(derailedBy, ByteBuffer.allocate(Byte.MAX_VALUE));
    } else if (messageSize > MAX_MESSAGE_SIZE) {
      frame = new Oversized(messageSize, ByteBuffer.wrap(bin(), 0, size).slice());
    } else {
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

  private byte[] bin() {
    byte[] bytes = bin.get();
    if (bytes == null) {
      bytes = new byte[BIN_SIZE];
      bin = new WeakReference<>(bytes);
    }
    return bytes;
  }
}
