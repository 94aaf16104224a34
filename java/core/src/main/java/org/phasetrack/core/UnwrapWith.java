package org.phasetrack.core;

/** The filter against which {@link Method#PAPER} unwraps each angle. */
enum UnwrapWith {
  /** The one-sample predictor (5.6). */
  PREDICTOR,
  /** The lagged estimator, which the paper's section 7 shows to fail. */
  ESTIMATOR
}
