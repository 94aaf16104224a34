package org.phasetrack.core.internal.output;

import java.util.EnumSet;
import java.util.Set;
import org.phasetrack.core.Event;

/** Holds events until the item that they apply to is written, and then reports them in order. */
final class EventQueue {
  /** In the order of their reports. */
  private static final Event[] EVENTS = {Event.UNLOCK, Event.SLIP, Event.LOCK};

  private final Set<Event> pending = EnumSet.noneOf(Event.class);
  private Event.Listener listener;

  void setListener(Event.Listener next) {
    listener = next;
  }

  /** Takes an event for the next item, and whether the last item written was locked. */
  void add(Event event, boolean wasLocked) {
    if (event == Event.UNLOCK && !wasLocked) {
      pending.remove(Event.LOCK); // A lock that no item showed is not reported.
    } else {
      pending.add(event);
    }
  }

  /** Reports what is pending, at the index of the item about to be written. */
  void report(long index) {
    for (int i = 0; !pending.isEmpty(); i++) {
      if (pending.remove(EVENTS[i]) && listener != null) {
        listener.onEvent(EVENTS[i], index);
      }
    }
  }
}
