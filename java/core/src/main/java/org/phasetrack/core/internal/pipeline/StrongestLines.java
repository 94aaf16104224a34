package org.phasetrack.core.internal.pipeline;

import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/** Fills the slots with the strongest lines. A spike at 0 Hz has one only while it is alone. */
final class StrongestLines implements SlotRule {
  /**
   * A line takes the weakest one's slot if its mean power is so many times as great. Two lines then
   * change places again only if their means move by 6 dB.
   */
  private static final double STRONGER = 2;

  /** The line that the user chose is looked for during so many paces. It is a choice. */
  private static final double SOUGHT = 16;

  private final Slots slots;
  private final double pace;

  /** Where the user's line is, and until when it is looked for. */
  private double sought;

  private double margin;
  private long soughtUntil;

  /** The number of the carrier that the user chose, which keeps its slot; 0 if there is none. */
  private long chosen;

  StrongestLines(Slots slots, double pace) {
    this.slots = slots;
    this.pace = pace;
  }

  @Override
  public boolean mayTake(double frequency, double power, long position) {
    return slots.emptiest() >= 0 || isSought(frequency, position) || power > worth(weakest());
  }

  @Override
  public void choose(double frequency, double nextMargin, long position) {
    sought = frequency;
    margin = nextMargin;
    soughtUntil = position + (long) (SOUGHT * pace);
    chosen = 0;
    for (int slot = 0; slot < slots.count(); slot++) {
      if (slots.line(slot) != null && isSought(slots.line(slot).frequency(), position)) {
        pin(slot);
      }
    }
  }

  @Override
  public boolean isSeeking(long position) {
    return position < soughtUntil;
  }

  @Override
  public boolean isChosen(int slot) {
    return slots.held(slot).number() == chosen;
  }

  @Override
  public void clear() {
    chosen = 0;
    soughtUntil = 0;
  }

  private boolean isSought(double frequency, long position) {
    return isSeeking(position) && Math.abs(Turns.wrap(frequency - sought)) < margin;
  }

  private void pin(int slot) {
    chosen = slots.held(slot).number();
    soughtUntil = 0;
  }

  @Override
  public void assign(List<KeptLine> spares, long position) {
    // Those that have come back go first, or a stronger newcomer might take their slots.
    for (KeptLine line : spares) {
      int own = slots.awaiting(line.frequency(), position);
      if (own >= 0 && !line.isSpike()) {
        slots.put(own, line, position);
      }
    }
    for (KeptLine line : spares) {
      if (isSought(line.firstFrequency(), position) || isSought(line.frequency(), position)) {
        if (slots.of(line) < 0) {
          slots.put(slots.emptiest() >= 0 ? slots.emptiest() : weakest(), line, position);
        }
        pin(slots.of(line));
      } else if (slots.of(line) < 0 && !line.isSpike()) {
        seat(line, position);
      }
    }
    int weakest = weakest();
    if (weakest < 0 && !spares.isEmpty()) {
      slots.put(slots.emptiest(), spares.get(0), position);
    }
  }

  private void seat(KeptLine line, long position) {
    int weakest = weakest();
    int empty = slots.emptiest();
    if (weakest >= 0 && worth(weakest) == 0) {
      slots.put(weakest, line, position);
    } else if (empty >= 0) {
      slots.put(empty, line, position);
    } else if (line.follower().age() >= pace && line.power() > STRONGER * worth(weakest)) {
      slots.put(weakest, line, position);
    }
  }

  /** Returns -1 if every slot is empty. */
  private int weakest() {
    int weakest = -1;
    for (int slot = 0; slot < slots.count(); slot++) {
      if (slots.line(slot) != null && (weakest < 0 || worth(slot) < worth(weakest))) {
        weakest = slot;
      }
    }
    return weakest;
  }

  private double worth(int slot) {
    if (isChosen(slot)) {
      return Double.POSITIVE_INFINITY;
    }
    KeptLine line = slots.line(slot);
    return line.isSpike() ? 0 : line.power();
  }
}
