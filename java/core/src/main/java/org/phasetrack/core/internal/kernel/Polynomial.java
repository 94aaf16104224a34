package org.phasetrack.core.internal.kernel;

/**
 * A mutable polynomial of degree 4 at most, written out because it runs once for every chunk. Its
 * owner never hands it out, but copies it into the caller's.
 */
public final class Polynomial {
  public static final int TERMS = 5;

  public double c0;
  public double c1;
  public double c2;
  public double c3;
  public double c4;

  private final double[] packed = new double[TERMS];

  /** Writes the five coefficients, lowest first, to the start of an array, and returns it. */
  public double[] copyTo(double[] coefficients) {
    coefficients[0] = c0;
    coefficients[1] = c1;
    coefficients[2] = c2;
    coefficients[3] = c3;
    coefficients[4] = c4;
    return coefficients;
  }

  /** Writes the values at j from {@code from}, wrapped as turns, starting at out[outAt]. */
  public void writeFractions(int from, int to, float[] out, int outAt) {
    Kernels.FASTEST.fractions(copyTo(packed), from, to, out, outAt);
  }

  public Polynomial set(double k0, double k1, double k2, double k3, double k4) {
    c0 = k0;
    c1 = k1;
    c2 = k2;
    c3 = k3;
    c4 = k4;
    return this;
  }

  public Polynomial set(Polynomial p) {
    return set(p.c0, p.c1, p.c2, p.c3, p.c4);
  }

  public Polynomial clear() {
    return set(0, 0, 0, 0, 0);
  }

  public double at(double t) {
    return c0 + t * (c1 + t * (c2 + t * (c3 + t * c4)));
  }

  public Polynomial add(Polynomial p) {
    return set(c0 + p.c0, c1 + p.c1, c2 + p.c2, c3 + p.c3, c4 + p.c4);
  }

  public Polynomial times(double a) {
    return set(a * c0, a * c1, a * c2, a * c3, a * c4);
  }

  /** Becomes t -> p(t + d). */
  public Polynomial shift(double d) {
    double e = d * c4;
    return set(
        at(d), c1 + d * (2 * c2 + d * (3 * c3 + 4 * e)), c2 + d * (3 * c3 + 6 * e), c3 + 4 * e, c4);
  }

  /** Becomes t -> p(a t). */
  public Polynomial stretch(double a) {
    double a2 = a * a;
    return set(c0, a * c1, a2 * c2, a2 * a * c3, a2 * a2 * c4);
  }

  public Polynomial truncate(int degree) {
    return set(
        c0, degree < 1 ? 0 : c1, degree < 2 ? 0 : c2, degree < 3 ? 0 : c3, degree < 4 ? 0 : c4);
  }

  public Polynomial derivativeOf(Polynomial p) {
    return set(p.c1, 2 * p.c2, 3 * p.c3, 4 * p.c4, 0);
  }

  /** Becomes t -> p(t) - p(t - 1). */
  public Polynomial differenceOf(Polynomial p) {
    return set(
        p.c1 - p.c2 + p.c3 - p.c4,
        2 * p.c2 - 3 * p.c3 + 4 * p.c4,
        3 * p.c3 - 6 * p.c4,
        4 * p.c4,
        0);
  }

  /** Becomes a filter's steady response to p, given the moments 0 to 4 of its impulse response. */
  public Polynomial responseOf(Polynomial p, double[] moments) {
    double m1 = moments[1];
    double m2 = moments[2];
    double m3 = moments[3];
    return set(
        p.c0 - m1 * p.c1 + m2 * p.c2 - m3 * p.c3 + moments[4] * p.c4,
        p.c1 - 2 * m1 * p.c2 + 3 * m2 * p.c3 - 4 * m3 * p.c4,
        p.c2 - 3 * m1 * p.c3 + 6 * m2 * p.c4,
        p.c3 - 4 * m1 * p.c4,
        p.c4);
  }
}
