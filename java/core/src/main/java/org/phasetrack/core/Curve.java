package org.phasetrack.core;

/**
 * An output as a function of an index j: {@code offset + scale * (p(j) + taps . residual)}, where
 * the three taps weigh the residual at j, j - 1 and j - 2, and the bracket may be wrapped.
 */
final class Curve {
  /** Where j = 0 lies in a residual array. The items before it are its history. */
  static final int LEAD = 4;

  /** The highest j, exclusive. */
  static final int MAX_LENGTH = 512;

  static final double[] ZEROS = newResidual();
  static final double[] VALUE = {1, 0, 0};

  /** Each j as a double, which is quicker to load than to convert. */
  static final double[] INDEX = new double[MAX_LENGTH + Kernels.PAD];

  static {
    for (int j = 0; j < INDEX.length; j++) {
      INDEX[j] = j;
    }
  }

  Polynomial polynomial;
  double[] residual = ZEROS;
  double[] taps = VALUE;

  /** The bracket is wrapped to within half of this from zero; 0 leaves it as it is. */
  double period;

  double scale = 1;
  double offset;

  Curve(Polynomial polynomial) {
    this.polynomial = polynomial;
  }

  static double[] newResidual() {
    return new double[LEAD + MAX_LENGTH + Kernels.PAD];
  }

  /** The fraction of a turn that a polynomial reaches. */
  static Curve fractionOf(Polynomial turns) {
    Curve curve = new Curve(turns);
    curve.period = 1;
    return curve;
  }

  double at(int j) {
    int i = LEAD + j;
    double rest = taps[0] * residual[i] + taps[1] * residual[i - 1] + taps[2] * residual[i - 2];
    double sum = polynomial.at(j) + rest;
    return offset + scale * wrap(sum);
  }

  double wrap(double bracket) {
    return period == 0 ? bracket : bracket - period * Turns.nearest(bracket / period);
  }
}
