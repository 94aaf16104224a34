package org.phasetrack.core.internal.output;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Set;
import org.phasetrack.core.Event;

/** Holds events until the first item at or after their sample, and then reports them in order. */
final class EventQueue {
  /** In the order of their reports, when they share a sample. */
  private static final Event[] EVENTS = {Event.UNLOCK, Event.SLIP, Event.LOCK};

  /** The most events that wait for one item. Beyond it, the oldest become one slip. */
  private static final int CAPACITY = 4096;

  /** The events of the next sample. */
  private final Set<Event> marks = EnumSet.noneOf(Event.class);

  private final Deque<Event> waiting = new ArrayDeque<>();
  private Event.Listener listener;

  void setListener(Event.Listener next) {
    listener = next;
  }

  /** Takes an event for the next sample, and whether the last sample was locked. */
  void add(Event event, boolean wasLocked) {
    if (event == Event.UNLOCK && !wasLocked) {
      marks.remove(Event.LOCK); // A lock that no sample showed is not reported.
    } else {
      marks.add(event);
    }
  }

  /** Says that the next sample has come. */
  void advance() {
    for (int i = 0; !marks.isEmpty(); i++) {
      if (marks.remove(EVENTS[i])) {
        waiting.add(EVENTS[i]);
      }
    }
    while (waiting.size() > CAPACITY) {
      waiting.remove();
      waiting.remove();
      waiting.addFirst(Event.SLIP);
    }
  }

  /** Reports what waits, at the index of the item about to be written. */
  void report(long index) {
    while (!waiting.isEmpty()) {
      Event event = waiting.remove();
      if (listener != null) {
        listener.onEvent(event, index);
      }
    }
  }
}
