package org.phasetrack.bridge.wire;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Works out the sender's Vec Length, which it does not send, though its tag headers count vectors.
 *
 * <p>From one message to the next, the index advances by the earlier one's samples over that
 * length. A lost message only makes the advance larger, so the largest recent ratio is the length.
 */
final class VectorLength {
  /**
   * The messages that count as recent. A sender that restarts with another length needs no more.
   */
  private static final int MEMORY = 8;

  private final Deque<Integer> ratios = new ArrayDeque<>();
  private long index;
  private int count;

  /** Takes the header's index of each message, and its number of samples, as it arrives. */
  void take(long nextIndex, int nextCount) {
    long advance = nextIndex - index;
    if (advance <= 0) {
      ratios.clear();
    } else if (count > 0) {
      ratios.addLast(count % advance == 0 ? (int) (count / advance) : 1);
      if (ratios.size() > MEMORY) {
        ratios.removeFirst();
      }
    }
    index = nextIndex;
    count = nextCount;
  }

  /** Returns whether two messages in a row have been seen. */
  boolean isKnown() {
    return !ratios.isEmpty();
  }

  /** Returns the length for a message of so many samples; 1 if there is no sign of another. */
  int of(int samples) {
    return ratios.stream().filter(length -> samples % length == 0).reduce(1, Math::max);
  }
}
