package org.phasetrack.bridge;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.phasetrack.stream.Tag;

/** Tags that wait for one output to reach their item. Those on one item keep their order. */
final class DelayedTags {
  static final int MAX_SIZE = 4 << 20;

  /** About what the objects around a tag's bytes take. */
  private static final int OVERHEAD = 64;

  private record Entry(Tag tag, long arrival) {}

  private final PriorityQueue<Entry> waiting =
      new PriorityQueue<>(
          Comparator.comparingLong((Entry entry) -> entry.tag().index())
              .thenComparingLong(Entry::arrival));
  private long arrivals;
  private long size;

  /** Returns whether another tag would go over the limit. */
  boolean isFull() {
    return size > MAX_SIZE;
  }

  void add(Tag tag) {
    waiting.add(new Entry(tag, arrivals++));
    size += tag.body().length + OVERHEAD;
  }

  /** Removes the tags that lie before {@code end}, and indexes them from {@code start}. */
  List<Tag> take(long start, long end) {
    List<Tag> due = new ArrayList<>();
    while (!waiting.isEmpty() && waiting.element().tag().index() < end) {
      Tag tag = waiting.remove().tag();
      size -= tag.body().length + OVERHEAD;
      due.add(tag.at(tag.index() - start));
    }
    return due;
  }
}
