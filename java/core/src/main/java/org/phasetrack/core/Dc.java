package org.phasetrack.core;

/** What a still line at the radio's 0 Hz counts as. */
enum Dc {
  /** The receiver's own spike, which is taken only if there is no other line. */
  AVOID,
  /** A line like any other. */
  TRACK
}
