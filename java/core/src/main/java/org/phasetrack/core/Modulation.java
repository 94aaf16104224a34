package org.phasetrack.core;

/** What {@link Method#AUTO} should expect of the signal. */
public enum Modulation {
  /** A carrier whose frequency changes smoothly. */
  NONE,
  /** A frequency that jumps or swings: FSK, FM, hops and fast chirps. */
  FSK
}
