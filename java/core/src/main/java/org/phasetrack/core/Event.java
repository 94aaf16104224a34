package org.phasetrack.core;

import java.util.Locale;

/** Something that happened to the track. Events on one sample come in the order declared here. */
public enum Event {
  /** The signal is gone. */
  UNLOCK,
  /** The count of whole turns may have broken: do not subtract phases across this sample. */
  SLIP,
  /** The signal is held. With no {@link #SLIP} since the last lock, the turn count was kept. */
  LOCK;

  /** Returns the key of the stream tag that marks this event. */
  public String tagKey() {
    return "track_" + name().toLowerCase(Locale.ROOT);
  }

  /**
   * Hears of events on the thread that processes samples. It must not call back into the source.
   */
  @FunctionalInterface
  public interface Listener {
    /**
     * Reports an event.
     *
     * @param index the first item that it applies to, counted from the first ever; always one of
     *     those that the current call writes
     */
    void onEvent(Event event, long index);

    /**
     * Reports an event, and whose it is. Events come in the order of their items, and then of their
     * slots. Unless this is overridden, it calls {@link #onEvent(Event, long)}.
     *
     * @param slot counted from 0
     * @param carrier the number that {@link Output#CARRIER} gives it; 0 if the slot is empty
     */
    default void onEvent(Event event, long index, int slot, long carrier) {
      onEvent(event, index);
    }
  }
}
