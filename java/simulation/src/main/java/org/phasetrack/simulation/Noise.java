package org.phasetrack.simulation;

/**
 * The kinds of white noise in the paper's sections 6 and 7. At equal SNR they have one variance.
 */
public enum Noise {
  /** Added to I and Q. */
  GAUSSIAN,
  /** Added to I and Q. */
  UNIFORM,
  /** Gaussian, and added to the phase alone. */
  ANGLE
}
