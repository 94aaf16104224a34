package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Turns;

/** Sums over samples z that should be near 1, taken about 1 so that faint noise is not lost. */
final class Sums {
  /**
   * The scatter cannot be told from rounding below this share of {@link #squares}. The kernels sum
   * in floats, and this is about eight times their precision of 2^-23.
   */
  private static final double RESOLUTION = 1e-6;

  private double count;
  private double re;
  private double im;
  private double squares;

  void set(double samples, double sumRe, double sumIm, double sumSquares) {
    count = samples;
    re = sumRe;
    im = sumIm;
    squares = sumSquares;
  }

  Sums set(Sums other) {
    set(other.count, other.re, other.im, other.squares);
    return this;
  }

  double count() {
    return count;
  }

  /** The sum of the real parts, less 1 for each sample. */
  double excess() {
    return re;
  }

  /** The sum of the imaginary parts. */
  double quadratureSum() {
    return im;
  }

  /** The sum of the squared distances from 1. */
  double squares() {
    return squares;
  }

  void clear() {
    set(0, 0, 0, 0);
  }

  void add(Sums other) {
    set(count + other.count, re + other.re, im + other.im, squares + other.squares);
  }

  /** The mean's real part. */
  double inPhase() {
    return 1 + re / count;
  }

  /** The mean's imaginary part. */
  double quadrature() {
    return im / count;
  }

  /** The mean's squared magnitude. */
  double coherentPower() {
    return inPhase() * inPhase() + quadrature() * quadrature();
  }

  /** The mean's angle, in turns. */
  double angle() {
    return Math.atan2(quadrature(), inPhase()) / Turns.RADIANS;
  }

  /** The mean squared magnitude. */
  double power() {
    return 1 + (squares + 2 * re) / count;
  }

  /** The variance of one sample about the mean. */
  double scatter() {
    double about = squares - (re * re + im * im) / count;
    double floor = RESOLUTION * squares + 1e-15;
    return (about > floor ? about : floor) / (count - 1);
  }

  /**
   * Minus the log of the chance that noise alone gives so large a mean.
   *
   * @param oversampling how many samples of the noise make one independent sample
   */
  double significance(double oversampling) {
    return (count / oversampling - 1) * Math.log1p(coherentPower() / scatter());
  }
}
