package org.phasetrack.core.internal.design;

/** A constraint on the response at half the sample rate. */
public enum Nyquist {
  /** None. */
  FREE,
  /** Zero slope (4.9). */
  FLAT,
  /** Zero gain. */
  NULL
}
