package org.phasetrack.stream;

import org.phasetrack.core.Event;

/**
 * An event of a {@link Channel}, and whose it is.
 *
 * @param index of its item, counted from the channel's first
 * @param carrier the track's number; 0 if the slot is empty
 * @param slots how many the channel has
 */
public record SlotEvent(Event event, long index, int slot, long carrier, int slots) {
  /** Returns the tag that marks it on every output. */
  public Tag tag() {
    return new Tag(index, writeValue(new PmtWriter().symbol(event.tagKey())).bool(false).toBytes());
  }

  /** Writes that tag's value: true if there is one slot, and else a dict of slot and carrier. */
  public PmtWriter writeValue(PmtWriter out) {
    return slots == 1
        ? out.bool(true)
        : out.key("slot").uint64(slot).key("carrier").uint64(carrier).nil();
  }
}
