package org.phasetrack.core;

/** Evaluates a segment's filtered angle after up to four backward differences. */
final class Differencer {
  private static final double[][] SIGNED_BINOMIALS = {
    {1}, {1, -1}, {1, -2, 1}, {1, -3, 3, -1}, {1, -4, 6, -4, 1}
  };

  private final Polynomial polynomial = new Polynomial();

  /** Writes {@code offset + scale * value} from the start of a padded array. */
  void evaluate(
      Segment segment, int order, double scale, double offset, int from, int to, double[] out) {
    Curve value = segment.curves[0];
    polynomial.set(value.polynomial);
    for (int k = 0; k < order; k++) {
      polynomial.differenceOf(polynomial);
    }
    double[] taps = SIGNED_BINOMIALS[order];
    for (int j = from; j < to; j++) {
      double sum = 0;
      for (int m = 0; m < taps.length; m++) {
        sum += taps[m] * value.residual[Curve.LEAD + j - m];
      }
      out[j - from] = offset + scale * (polynomial.at(j) + sum);
    }
  }
}
