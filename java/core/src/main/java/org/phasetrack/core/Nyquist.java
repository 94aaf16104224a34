package org.phasetrack.core;

/** A constraint on the response at half the sample rate. */
enum Nyquist {
  /** None. */
  FREE,
  /** Zero slope (4.9). */
  FLAT,
  /** Zero gain. */
  NULL
}
