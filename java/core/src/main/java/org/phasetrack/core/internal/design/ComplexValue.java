package org.phasetrack.core.internal.design;

/** A complex number, with the arithmetic that filter design needs. */
public record ComplexValue(double re, double im) {
  public static final ComplexValue ONE = new ComplexValue(1, 0);

  /** Returns the magnitude. */
  public double abs() {
    return Math.sqrt(norm());
  }

  /** Returns the angle in radians, from -pi to pi. */
  public double arg() {
    return Math.atan2(im, re);
  }

  /** Returns the squared magnitude. */
  public double norm() {
    return re * re + im * im;
  }

  public ComplexValue plus(double x) {
    return new ComplexValue(re + x, im);
  }

  public ComplexValue minus(ComplexValue z) {
    return new ComplexValue(re - z.re, im - z.im);
  }

  public ComplexValue times(double x) {
    return new ComplexValue(re * x, im * x);
  }

  public ComplexValue times(ComplexValue z) {
    return new ComplexValue(re * z.re - im * z.im, re * z.im + im * z.re);
  }

  public ComplexValue over(ComplexValue z) {
    double norm = z.norm();
    return new ComplexValue((re * z.re + im * z.im) / norm, (im * z.re - re * z.im) / norm);
  }

  /** Returns e^z - 1, accurately for small z. */
  public ComplexValue expm1() {
    double half = Math.sin(im / 2);
    return new ComplexValue(
        Math.expm1(re) * Math.cos(im) - 2 * half * half, Math.exp(re) * Math.sin(im));
  }
}
