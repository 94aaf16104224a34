package org.phasetrack.cli.track;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** Counts stretches of one kind, and keeps the longest of them and the figures of all together. */
final class Stretches {
  /** So many are listed in full. Of more, only the longest few are. */
  private static final int MOST_IN_FULL = 30;

  private static final int LONGEST_FEW = 8;
  private static final Comparator<Stretch> BY_LENGTH =
      Comparator.comparingDouble(Stretch::length).thenComparingLong(stretch -> -stretch.number);

  private final Queue<Stretch> longest = new PriorityQueue<>(BY_LENGTH);
  private Stretch whole;
  private Stretch current;
  private long count;

  void open(double time, boolean afterSlip) {
    current = new Stretch(++count, time, afterSlip);
    if (whole == null) {
      whole = new Stretch(0, time, false);
    }
  }

  boolean isOpen() {
    return current != null;
  }

  void add(TrackPoint point) {
    current.add(point);
    whole.add(point);
  }

  /** Ends the open stretch, and returns it. */
  Stretch close(double time) {
    Stretch closed = current;
    current = null;
    closed.end = time;
    whole.end = time;
    longest.add(closed);
    if (longest.size() > MOST_IN_FULL) {
      longest.remove();
    }
    return closed;
  }

  long count() {
    return count;
  }

  /** Returns null if there are none. */
  Stretch whole() {
    return whole;
  }

  /** Returns those that are worth listing, in order of time. */
  List<Stretch> listed() {
    return longest.stream()
        .sorted(BY_LENGTH.reversed())
        .limit(count > MOST_IN_FULL ? LONGEST_FEW : count)
        .sorted(Comparator.comparingLong(stretch -> stretch.number))
        .toList();
  }
}
