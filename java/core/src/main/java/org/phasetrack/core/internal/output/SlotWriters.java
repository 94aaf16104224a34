package org.phasetrack.core.internal.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.phasetrack.core.Event;

/**
 * An {@link OutputWriter} for each slot. A single one writes straight to the caller's arrays.
 * Several write to arrays of their own, which are then interleaved, with their events put in order.
 */
public final class SlotWriters {
  /** The items that each of several writers holds. With 128 slots a column then takes 256 kB. */
  private static final int ITEMS = 256;

  private static final Column[] COLUMNS = Column.values();

  /** A writer carries these on while its carrier is away. Among several slots they are 0 then. */
  private static final Set<Column> BLANKED =
      EnumSet.of(Column.FREQUENCY, Column.PHASE, Column.BASEBAND);

  private record Notice(Event event, long index, int slot, long carrier) {}

  private static final Comparator<Notice> ORDER =
      Comparator.comparingLong(Notice::index).thenComparingInt(Notice::slot);

  /** Keeps one slot's events until every slot has written the same items. */
  private final class Collector implements Event.Listener {
    private final int slot;

    Collector(int slot) {
      this.slot = slot;
    }

    @Override
    public void onEvent(Event event, long index) {
      onEvent(event, index, 0, 0);
    }

    @Override
    public void onEvent(Event event, long index, int ownSlot, long carrier) {
      notices.add(new Notice(event, index, slot, carrier));
    }
  }

  private final List<OutputWriter> writers;
  private final int decimation;
  private final Targets[] own;
  private final byte[][] present;
  private final byte[] always = new byte[ITEMS];
  private final List<Notice> notices = new ArrayList<>();
  private final List<Column> wanted = new ArrayList<>();
  private Event.Listener listener;

  /** Takes the samples for each item, and the frequency to report before the first. */
  public SlotWriters(int slots, int decimation, double frequency) {
    this.decimation = decimation;
    writers = Stream.generate(() -> new OutputWriter(decimation, frequency)).limit(slots).toList();
    own = new Targets[slots > 1 ? slots : 0];
    present = new byte[own.length][ITEMS];
    for (int slot = 0; slot < own.length; slot++) {
      own[slot] = new Targets();
      writers.get(slot).setListener(new Collector(slot));
    }
    Arrays.fill(always, (byte) 1);
  }

  public List<OutputWriter> all() {
    return writers;
  }

  public void setListener(Event.Listener next) {
    listener = next;
    if (own.length == 0) {
      writers.get(0).setListener(next);
    }
  }

  /** The most samples that {@link #begin} may take. */
  public int capacity() {
    return own.length == 0
        ? Integer.MAX_VALUE
        : (int) Math.min(Integer.MAX_VALUE, (long) ITEMS * decimation);
  }

  /** Takes the next samples, the arrays for their items, and where the first item goes. */
  public void begin(float[] iq, int offset, int count, Targets targets, int itemOffset) {
    if (own.length == 0) {
      writers.get(0).begin(iq, offset, count, targets, itemOffset);
      return;
    }
    wanted.clear();
    for (Column column : COLUMNS) {
      Target target = targets.of(column);
      if (target.isWanted()) {
        wanted.add(column);
      }
      if (column != Column.PRESENT && (target.isWanted() || own[0].of(column).isWanted())) {
        for (Targets each : own) {
          each.of(column).imitate(target, column, ITEMS);
        }
      }
    }
    for (int slot = 0; slot < own.length; slot++) {
      own[slot].of(Column.PRESENT).setFlags(present[slot]);
      writers.get(slot).begin(iq, offset, count, own[slot], 0);
    }
  }

  /** Completes the items of those samples, once the pipeline has taken them. */
  public void end(int items, Targets targets, int itemOffset) {
    for (int i = 0; i < wanted.size(); i++) {
      Column column = wanted.get(i);
      for (int slot = 0; slot < own.length; slot++) {
        byte[] kept = BLANKED.contains(column) ? present[slot] : always;
        int first = itemOffset * own.length + slot;
        own[slot].of(column).spread(column, items, kept, targets.of(column), first, own.length);
      }
    }
    if (!notices.isEmpty()) {
      List<Notice> due = notices.stream().sorted(ORDER).toList();
      notices.clear();
      for (int i = 0; listener != null && i < due.size(); i++) {
        Notice notice = due.get(i);
        listener.onEvent(notice.event(), notice.index(), notice.slot(), notice.carrier());
      }
    }
  }

  /** A slot's latest frequency, in Hz. */
  public double frequency(int slot) {
    OutputWriter writer = writers.get(slot);
    return own.length == 0 || writer.present() ? writer.frequency() : 0;
  }
}
