package org.phasetrack.core;

/** What {@link Method#PAPER} filters. */
enum Domain {
  /** The unwrapped angle. */
  ANGLE,
  /** Each sample times the conjugate of the one before; the angle is taken after (Figure 40). */
  COMPLEX
}
