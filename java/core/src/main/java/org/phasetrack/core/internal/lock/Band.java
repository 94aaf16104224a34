package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** Where a carrier may be, in cycles per sample, and what happens to one that goes further. */
final class Band {
  /**
   * The greatest coefficient of n^2, in turns. Adding (n^2 + n) / 2 turns changes no sample, so
   * sweeps are ambiguous from 0.25. This is half of that.
   */
  private static final double STEEPEST = 0.125;

  /**
   * How far a carrier may go past a span's edge, in bandwidths. It is a choice: about half the rms
   * error of the default filter's frequency at the lock threshold, which is 0.19 bandwidths.
   */
  private static final double SPAN_MARGIN = 0.1;

  /** In bandwidths past the band's edge, so that a carrier on it does not fold back and forth. */
  private static final double FOLD_MARGIN = 0.5;

  private final double limit;
  private final double period;
  private final double foldAt;
  private final double steepest;
  private double center;

  Band(LockPlan plan) {
    int factor = plan.reduction().factor();
    double edge = plan.range().maxFrequency();
    limit =
        plan.bounded() ? edge * factor + SPAN_MARGIN / plan.timescale() : Double.POSITIVE_INFINITY;
    period = plan.beyondNyquist() ? 0 : (double) plan.band() * factor;
    foldAt = 0.5 * period + FOLD_MARGIN / plan.timescale();
    steepest = STEEPEST * factor;
  }

  void setCenter(double frequency) {
    center = frequency;
  }

  /** The distance between aliases; 0 if the frequency is never folded. */
  double period() {
    return period;
  }

  boolean holds(Polynomial carrier) {
    return Math.abs(carrier.c1 - center) < limit && Math.abs(carrier.c2) < steepest;
  }

  /** Returns what to take from a frequency to bring it back into the band; usually 0. */
  double excess(double frequency) {
    return period != 0 && Math.abs(frequency - center) > foldAt
        ? period * Turns.nearest((frequency - center) / period)
        : 0;
  }

  /** Returns a frequency's alias in the band. */
  double wrap(double frequency) {
    return center + Turns.wrap(frequency - center, period);
  }

  /** Returns the nearest frequency that a carrier may have. */
  double confine(double frequency) {
    return Math.max(center - limit, Math.min(center + limit, wrap(frequency)));
  }
}
