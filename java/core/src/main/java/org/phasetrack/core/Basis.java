package org.phasetrack.core;

/** The family of functions that a filter is built from. */
public enum Basis {
  /** Recursive, on the poles of a Bessel prototype (4.1, 4.2). */
  BESSEL,
  /** Non-recursive, with one tap per sample of the timescale (3.16). */
  FIR,
  /** Recursive, on one repeated real pole (4.13). */
  LAGUERRE
}
