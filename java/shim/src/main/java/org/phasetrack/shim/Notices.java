package org.phasetrack.shim;

import java.util.ArrayDeque;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.SlotEvent;

/** Events and warnings that wait for the caller. A caller that never asks costs bounded memory. */
final class Notices {
  /** {@code kind} is a {@code phasetrack_event_kind}. A warning has null for its event. */
  record Notice(int kind, long offset, String text, SlotEvent event) {}

  private static final int WARNING = 3;

  /** {@code phasetrack_private_message_due} in {@code private.h}. */
  private static final Notice MESSAGE_DUE = new Notice(WARNING, 0, "", null);

  private static final int MAX_WARNINGS = 16;

  private final ArrayDeque<Notice> events = new ArrayDeque<>();
  private final ArrayDeque<Notice> warnings = new ArrayDeque<>();

  private final ArrayDeque<byte[]> messages = new ArrayDeque<>();

  void add(SlotEvent event, long offset) {
    int kind =
        switch (event.event()) {
          case UNLOCK -> 0;
          case SLIP -> 1;
          case LOCK -> 2;
        };
    events.add(new Notice(kind, offset, event.event().tagKey(), event));
  }

  void add(Message message) {
    messages.add(message.writePair(new PmtWriter()).toBytes());
    events.add(MESSAGE_DUE);
  }

  /** Returns the oldest message, and drops it if it fits in so many bytes. */
  byte[] nextMessage(long room) {
    return messages.element().length <= room ? messages.remove() : messages.element();
  }

  void warn(String words) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(new Notice(WARNING, 0, words, null));
    }
  }

  void dropEvents() {
    events.clear();
    messages.clear();
  }

  int size() {
    return events.size() + warnings.size();
  }

  /** Returns null if there is none. */
  Notice poll() {
    return warnings.isEmpty() ? events.poll() : warnings.poll();
  }
}
