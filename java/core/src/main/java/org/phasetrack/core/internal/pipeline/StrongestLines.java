package org.phasetrack.core.internal.pipeline;

import java.util.List;

/** Fills the slots with the strongest lines. A spike at 0 Hz has one only while it is alone. */
final class StrongestLines implements SlotRule {
  /**
   * A line takes the weakest one's slot if its mean power is so many times as great. Two lines then
   * change places again only if their means move by 6 dB.
   */
  private static final double STRONGER = 2;

  private final Slots slots;
  private final double pace;

  StrongestLines(Slots slots, double pace) {
    this.slots = slots;
    this.pace = pace;
  }

  @Override
  public boolean mayTake(double frequency, double power, long position) {
    return slots.emptiest() >= 0 || power > worth(slots.line(weakest()));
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
      if (slots.of(line) < 0 && !line.isSpike()) {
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
    if (weakest >= 0 && slots.line(weakest).isSpike()) {
      slots.put(weakest, line, position);
    } else if (empty >= 0) {
      slots.put(empty, line, position);
    } else if (line.follower().age() >= pace
        && line.power() > STRONGER * slots.line(weakest).power()) {
      slots.put(weakest, line, position);
    }
  }

  /** Returns -1 if every slot is empty. */
  private int weakest() {
    int weakest = -1;
    for (int slot = 0; slot < slots.count(); slot++) {
      KeptLine line = slots.line(slot);
      if (line != null && (weakest < 0 || worth(line) < worth(slots.line(weakest)))) {
        weakest = slot;
      }
    }
    return weakest;
  }

  private static double worth(KeptLine line) {
    return line.isSpike() ? 0 : line.power();
  }
}
