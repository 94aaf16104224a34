package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Turns;

/** The standard deviation of a filter's frequency, in cycles per sample. Immutable. */
final class ErrorBar {
  private final double noiseGain;

  ErrorBar(LockPlan plan) {
    // Differences before the filter leave the same noise as those after it.
    noiseGain = plan.estimator().noiseGain(1);
  }

  /** Takes the noise density over the carrier's power. */
  double of(double density) {
    return Math.sqrt(density / 2 * noiseGain) / Turns.RADIANS;
  }

  /** The same, with the variance of another error added. */
  double of(double density, double variance) {
    return Math.sqrt(density * (noiseGain / (2 * Turns.RADIANS * Turns.RADIANS)) + variance);
  }
}
