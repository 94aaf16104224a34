package org.phasetrack.core;

/** Sums over samples z that should be near 1, taken about 1 so that faint noise is not lost. */
final class Sums {
  /** The scatter cannot be told from rounding below this share of {@link #squares}. */
  private static final double RESOLUTION = 1e-6;

  double count;
  double re;
  double im;
  double squares;

  void set(double samples, double sumRe, double sumIm, double sumSquares) {
    count = samples;
    re = sumRe;
    im = sumIm;
    squares = sumSquares;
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
   * @param colour how many samples of the noise make one independent sample
   */
  double significance(double colour) {
    return (count / colour - 1) * Math.log1p(coherentPower() / scatter());
  }
}
