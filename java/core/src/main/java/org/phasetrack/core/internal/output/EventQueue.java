package org.phasetrack.core.internal.output;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import org.phasetrack.core.Event;

/** Holds events until the first item at or after their sample, and then reports them in order. */
final class EventQueue {
  /** In the order of their reports, when they share a sample. */
  private static final Event[] EVENTS = {Event.UNLOCK, Event.SLIP, Event.LOCK};

  /** The most events that wait for one item. Beyond it, the oldest become one slip. */
  private static final int CAPACITY = 4096;

  private record Notice(Event event, long carrier) {}

  /** One of each kind for the present carrier, so that an event allocates nothing. */
  private final Map<Event, Notice> notices = new EnumMap<>(Event.class);

  /** The events of the next sample. */
  private final Map<Event, Notice> marks = new EnumMap<>(Event.class);

  private final Deque<Notice> waiting = new ArrayDeque<>();
  private Event.Listener listener;
  private long slips;

  void setListener(Event.Listener next) {
    listener = next;
  }

  /** Says which carrier the next events are of. */
  void setNumber(long carrier) {
    for (Event event : EVENTS) {
      notices.put(event, new Notice(event, carrier));
    }
  }

  /** Takes an event for the next sample, and whether the last sample was locked. */
  void add(Event event, boolean wasLocked) {
    if (event == Event.UNLOCK && !wasLocked) {
      marks.remove(Event.LOCK); // A lock that no sample showed is not reported.
    } else {
      marks.putIfAbsent(event, notices.get(event));
    }
  }

  /** The slips of the samples so far, whether or not they have been reported. */
  long slips() {
    return slips;
  }

  /** Says that the next sample has come. */
  void advance() {
    for (int i = 0; !marks.isEmpty(); i++) {
      if (marks.containsKey(EVENTS[i])) {
        waiting.add(marks.remove(EVENTS[i]));
        slips += EVENTS[i] == Event.SLIP ? 1 : 0;
      }
    }
    while (waiting.size() > CAPACITY) {
      waiting.remove();
      waiting.addFirst(new Notice(Event.SLIP, waiting.remove().carrier()));
    }
  }

  /** Reports what waits, at the index of the item about to be written. */
  void report(long index) {
    while (!waiting.isEmpty()) {
      Notice notice = waiting.remove();
      if (listener != null) {
        listener.onEvent(notice.event(), index, 0, notice.carrier());
      }
    }
  }
}
