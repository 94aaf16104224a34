package org.phasetrack.core;

/** A complex number, for the poles and frequency response of a {@link Design}. */
public record Complex(double re, double im) {
  /** Returns the magnitude. */
  public double abs() {
    return Math.sqrt(re * re + im * im);
  }

  /** Returns the angle in radians, from -pi to pi. */
  public double arg() {
    return Math.atan2(im, re);
  }
}
