package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Planar;

/** The latest samples of a stream, by their index in it. */
public final class SampleHistory {
  private final float[] ring;
  private final Planar batch = new Planar(Planar.BATCH);
  private final int capacity;
  private long first;
  private long end;

  /** Takes a power of two. */
  SampleHistory(int capacity) {
    this.capacity = capacity;
    ring = new float[2 * capacity];
  }

  /** The most samples that it holds. */
  public int capacity() {
    return capacity;
  }

  /** The index of the oldest sample held. */
  public long start() {
    return Math.max(first, end - capacity);
  }

  /** The index after the latest sample. */
  public long end() {
    return end;
  }

  /** Takes interleaved samples from an index. If they do not follow the last, those are dropped. */
  void add(long index, float[] iq, int offset, int count) {
    if (index != end) {
      first = index;
    }
    for (int done = 0; done < count; ) {
      int at = (int) ((index + done) & (capacity - 1));
      int length = Math.min(Math.min(count - done, capacity - at), Planar.BATCH);
      // These two kernels clear missing values several times faster than a loop here can.
      batch.split(iq, offset + done, length);
      batch.join(length, ring, at);
      done += length;
    }
    end = index + count;
  }

  /** Copies samples out, interleaved. */
  public void read(long index, int count, float[] iq) {
    int at = (int) (index & (capacity - 1));
    int head = Math.min(count, capacity - at);
    System.arraycopy(ring, 2 * at, iq, 0, 2 * head);
    System.arraycopy(ring, 0, iq, 2 * head, 2 * (count - head));
  }
}
