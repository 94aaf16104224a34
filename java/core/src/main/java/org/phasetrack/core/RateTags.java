package org.phasetrack.core;

/** What the blocks, the bridge and the file readers make of a radio's {@code rx_rate} tag. */
public enum RateTags {
  /** It is the radio's rate, and any change of rate since the radio is allowed for. */
  AUTO,
  /** It is the rate at the tracker's input. */
  FOLLOW,
  /** It changes nothing. */
  IGNORE
}
