package org.phasetrack.core;

/** A complex number, for the poles and frequency response of a {@link Design}. */
public record Complex(double re, double im) {
  static final Complex ONE = new Complex(1, 0);

  /** Returns the magnitude. */
  public double abs() {
    return Math.sqrt(norm());
  }

  /** Returns the angle in radians, from -pi to pi. */
  public double arg() {
    return Math.atan2(im, re);
  }

  /** Returns the squared magnitude. */
  double norm() {
    return re * re + im * im;
  }

  Complex plus(double x) {
    return new Complex(re + x, im);
  }

  Complex minus(Complex z) {
    return new Complex(re - z.re, im - z.im);
  }

  Complex times(double x) {
    return new Complex(re * x, im * x);
  }

  Complex times(Complex z) {
    return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
  }

  Complex over(Complex z) {
    double norm = z.norm();
    return new Complex((re * z.re + im * z.im) / norm, (im * z.re - re * z.im) / norm);
  }

  /** Returns e^z - 1, accurately for small z. */
  Complex expm1() {
    double half = Math.sin(im / 2);
    return new Complex(
        Math.expm1(re) * Math.cos(im) - 2 * half * half, Math.exp(re) * Math.sin(im));
  }
}
