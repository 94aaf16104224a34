package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** An immutable snapshot of a filter's track, from which another filter can carry on. */
public final class PhaseState {
  private final Polynomial phase;
  private final long turns;
  private final TrendHistory history;

  /** Copies its arguments. {@code elapsed} samples have passed since the history's last point. */
  PhaseState(Polynomial phase, long turns, TrendHistory history, int elapsed) {
    this.phase = new Polynomial().set(phase);
    this.turns = turns;
    this.history = history.copy();
    this.history.skip(elapsed);
  }

  /** Copies out the phase from the next sample, in turns, less {@link #turns}. */
  public Polynomial phase(Polynomial into) {
    return into.set(phase);
  }

  public long turns() {
    return turns;
  }

  /**
   * Returns this state in other samples: the new instant t is the old {@code shift + t * ratio}.
   */
  public PhaseState rescaled(double shift, double ratio) {
    Polynomial moved = phase(new Polynomial()).shift(shift).stretch(ratio);
    double whole = Turns.nearest(moved.c0);
    moved.c0 -= whole;
    return new PhaseState(moved, turns + (long) whole, history.rescaled(shift, ratio), 0);
  }

  /** Gives a filter's history this past, and returns whether that filter is much narrower. */
  boolean restore(TrendHistory target) {
    target.takeOver(history);
    return history.isNeededFor(target.timescale());
  }
}
