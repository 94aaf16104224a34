package org.phasetrack.core;

/** How the tracker gets hold of the signal. */
public enum Method {
  /** Finds, holds and regains it. */
  AUTO,
  /** Equations 5.6 and 5.7 exactly: it must be there from the first sample, near the center. */
  PAPER
}
