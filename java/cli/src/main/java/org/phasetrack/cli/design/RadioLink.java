package org.phasetrack.cli.design;

import org.phasetrack.core.ErrorBudget;

/**
 * The signal that a design is judged on.
 *
 * @param snr in dB, over the whole sample band
 * @param rate the steepest sweep, in Hz/s
 * @param acceleration the fastest change of that, in Hz/s^2
 */
record RadioLink(double snr, double rate, double acceleration) {
  /** Returns the rms of noise and bias together, for a derivative of phase. */
  double error(ErrorBudget budget, int order) {
    return Math.hypot(budget.noise(order, snr), budget.bias(order, rate, acceleration));
  }

  boolean isHeldBy(ErrorBudget budget) {
    return budget.holds(snr, rate, acceleration);
  }
}
