package org.phasetrack.core;

/**
 * The loops that touch every sample. {@link ScalarKernels} is the plain form of each, and {@code
 * VectorKernels} its twin on the Vector API.
 *
 * <p>No result may depend on where a call begins or ends, or on which JIT tier runs it. So a kernel
 * never has a scalar tail with other rounding: it runs on to a whole vector, and every array that
 * it is given needs {@link #PAD} finite items past the end, which it may overwrite. Angles are in
 * turns.
 */
interface Kernels {
  int PAD = 32;

  /** A component above this counts as missing, so that sums of millions cannot overflow. */
  float LARGEST = 1e30f;

  Kernels FASTEST = KernelChoice.fastest();

  String name();

  /** How many rows {@link #multiply} takes in each part: 4 or 8. */
  int rows();

  /** Splits I from Q, turning NaN and anything above {@link #LARGEST} into 0. iq needs no pad. */
  void split(float[] iq, int offset, int count, float[] re, float[] im);

  /** Interleaves I and Q, starting at sample {@code offset} of iq, which needs no pad. */
  default void join(Planar in, int count, float[] iq, int offset) {
    float[] re = in.re;
    float[] im = in.im;
    for (int j = 0; j < count; j++) {
      iq[2 * (offset + j)] = re[j];
      iq[2 * (offset + j) + 1] = im[j];
    }
  }

  /** Takes each sample's angle, to 1e-7 turns. It is 0 unless |I| or |Q| is above the gate. */
  void angles(float[] re, float[] im, int from, int to, float gate, float[] out);

  /**
   * Multiplies sample {@code at + j} of the input by the gain and by e^(-2 pi i turns[j]), for j
   * from {@code from}. The gain is lowered for any sample whose |I| + |Q| would pass the limit.
   */
  void rotate(
      Planar in, int at, float[] turns, int from, int to, float gain, float limit, Planar z);

  /** Sets out[outAt + j] to in[at + j] less p(j), wrapped. */
  void residuals(float[] in, int at, Polynomial p, int from, int to, double[] out, int outAt);

  /** Sets out[outAt + j] to in[j] times the scale. */
  void widen(float[] in, double scale, int from, int to, double[] out, int outAt);

  /** Writes p(j), wrapped, for j from {@code from}, starting at out[outAt]. */
  void fractions(Polynomial p, int from, int to, float[] out, int outAt);

  /** Writes a curve's values for j from {@code from}, starting at out[outAt]. */
  default void evaluate(Curve curve, int from, int to, float[] out, int outAt) {
    evaluate(curve, from, to, out, null, outAt);
  }

  default void evaluate(Curve curve, int from, int to, double[] out, int outAt) {
    evaluate(curve, from, to, null, out, outAt);
  }

  private void evaluate(Curve curve, int from, int to, float[] narrow, double[] wide, int outAt) {
    double[] taps = curve.taps;
    if (curve.polynomial.c3 == 0 && curve.polynomial.c4 == 0 && (taps[1] == 0 || taps[2] == 0)) {
      evaluateShort(curve, taps[2] == 0 ? 1 : 2, from, to, narrow, wide, outAt);
    } else {
      evaluateAny(curve, from, to, narrow, wide, outAt);
    }
  }

  /** Writes to whichever of the two arrays is not null. */
  void evaluateAny(Curve curve, int from, int to, float[] narrow, double[] wide, int outAt);

  /** The same for the usual curve: a quadratic, with the first tap and one other. */
  void evaluateShort(
      Curve curve, int other, int from, int to, float[] narrow, double[] wide, int outAt);

  /**
   * Multiplies two parts of a matrix by the inputs and first state of each step that overlaps
   * [from, to). A step's products may be the next one's state.
   */
  void multiply(
      StepMatrix.Part a, StepMatrix.Part b, double[] states, double[] in, int from, int to);

  /** Sets out[Curve.LEAD + j] to the sum over m of taps[m] in[at + j + m], m below the length. */
  void correlate(double[] taps, int length, double[] in, int at, int from, int to, double[] out);

  /** Returns the dot product of the first {@code count} items. a must be 0 in its pad. */
  double dot(double[] a, double[] b, int count);

  /**
   * Sets each of {@code count} outputs to the complex dot product of the taps, 0 in their pad, and
   * the input from {@code at}, which moves on by the factor each time.
   */
  void decimate(Planar taps, int length, Planar in, int at, int factor, int count, Planar out);

  /**
   * Returns the greatest magnitude, to six digits, in a range that may run on to a whole vector.
   */
  double peak(double[] in, int from, int to);

  /** Returns whether in[at + j] may be further than the limit from predicted[Curve.LEAD + j]. */
  boolean strays(double[] in, int at, double[] predicted, int from, int to, double limit);

  /** Returns the sum of the squares of a[aAt + j] - b[bAt + j], for j below a multiple of 8. */
  double squaredError(double[] a, int aAt, double[] b, int bAt, int count);

  /** Sums {@code count} samples, a power of two. */
  void sum(Planar z, int from, int count, Sums sums);
}
