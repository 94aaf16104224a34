package org.phasetrack.core.internal.kernel;

/**
 * The loops that touch every sample. {@link ScalarKernels} is the plain form of each, and {@code
 * VectorKernels} its twin on the Vector API. They keep no state, and never write to an input.
 *
 * <p>No result may depend on where a call begins or ends, or on which JIT tier runs it. So a kernel
 * never has a scalar tail with other rounding: it runs on to a whole vector. Every array needs
 * {@link #PAD} finite items past the end, and those of an output may be overwritten. A kernel that
 * sums takes {@code lanes}, scratch space of that size. Angles are in turns.
 */
public interface Kernels {
  int PAD = 32;

  /** A component above this counts as missing, so that sums of millions cannot overflow. */
  float LARGEST = 1e30f;

  /** Where the parts of a curve lie in its array, after its polynomial's five coefficients. */
  int TAPS = 5;

  int PERIOD = 8;
  int SCALE = 9;
  int OFFSET = 10;
  int CURVE_SIZE = 11;

  Kernels FASTEST = KernelChoice.fastest();

  String name();

  /** Splits I from Q, turning NaN and anything above {@link #LARGEST} into 0. iq needs no pad. */
  void split(float[] iq, int offset, int count, float[] re, float[] im);

  /** Interleaves I and Q, starting at sample {@code offset} of iq, which needs no pad. */
  default void join(float[] re, float[] im, int count, float[] iq, int offset) {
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
      float[] inRe,
      float[] inIm,
      int at,
      float[] turns,
      int from,
      int to,
      float gain,
      float limit,
      float[] outRe,
      float[] outIm);

  /** Sets out[outAt + j] to in[at + j] less p(j), wrapped. p has five coefficients. */
  void residuals(float[] in, int at, double[] p, int from, int to, double[] out, int outAt);

  /** Sets out[outAt + j] to in[j] times the scale. */
  void widen(float[] in, double scale, int from, int to, double[] out, int outAt);

  /** Writes p(j), wrapped, for j from {@code from}, starting at out[outAt]. */
  void fractions(double[] p, int from, int to, float[] out, int outAt);

  /**
   * Writes {@code offset + scale * (p(j) + taps . residual)} for j from {@code from}, to whichever
   * of the two arrays is not null, starting at {@code outAt}. The three taps weigh the residual at
   * j, j - 1 and j - 2. The bracket is wrapped to within half a period of 0, unless the period is
   * 0.
   */
  default void evaluate(
      double[] curve,
      double[] residual,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt) {
    if (curve[3] == 0 && curve[4] == 0 && (curve[TAPS + 1] == 0 || curve[TAPS + 2] == 0)) {
      evaluateShort(curve, residual, curve[TAPS + 2] == 0 ? 1 : 2, from, to, narrow, wide, outAt);
    } else {
      evaluateAny(curve, residual, from, to, narrow, wide, outAt);
    }
  }

  /** {@link #evaluate} for any curve. */
  void evaluateAny(
      double[] curve,
      double[] residual,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt);

  /** {@link #evaluate} for the usual curve: a quadratic, with the first tap and one other. */
  void evaluateShort(
      double[] curve,
      double[] residual,
      int other,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt);

  /** How many rows of a matrix make one part for {@link #multiply}: 4 or 8. */
  int rows();

  /**
   * Packs one part of a matrix, as the bits of doubles. No store of a double can change a {@code
   * long}, so the JIT keeps these in registers for a whole chunk, which halves the time.
   *
   * @param columns a step's inputs, and then the states; any up to {@code order} states are 0
   * @param first the part's first row
   */
  long[] pack(double[][] columns, int first, int order);

  /**
   * Multiplies two parts of a matrix by the inputs and first state of each step that overlaps
   * [from, to). The products for the step from input j go to {@code aOut[aAt + j]} and {@code
   * bOut[bAt + j]}, and may be the next step's state.
   */
  void multiply(
      long[] a,
      double[] aOut,
      int aAt,
      long[] b,
      double[] bOut,
      int bAt,
      int order,
      double[] states,
      double[] in,
      int from,
      int to);

  /** Sets out[Chunk.LEAD + j] to the sum over m of taps[m] in[at + j + m], m below the length. */
  void correlate(double[] taps, int length, double[] in, int at, int from, int to, double[] out);

  /** Returns the dot product of the first {@code count} items. a must be 0 in its pad. */
  double dot(double[] a, double[] b, int count, double[] lanes);

  /**
   * Sets each of {@code count} outputs to the complex dot product of the taps, 0 in their pad, and
   * the input from {@code at}, which moves on by the factor each time.
   */
  void decimate(
      float[] tapsRe,
      float[] tapsIm,
      int length,
      float[] inRe,
      float[] inIm,
      int at,
      int factor,
      int count,
      float[] outRe,
      float[] outIm);

  /**
   * Mixes {@code count} interleaved samples, a multiple of 8, and sums them with three weights. No
   * array needs a pad. Each table has an item for each float.
   *
   * <p>A mixed float is its own value times {@code cos}, plus its partner's times {@code sin}.
   * {@code lanes} gets 8 floats for each of the plain sum and the two weighted ones. Their even
   * items add up to the sum's I, and their odd items to its Q.
   */
  void mixAndSum(
      float[] iq,
      int offset,
      int count,
      float[] cos,
      float[] sin,
      float[] first,
      float[] second,
      float[] lanes);

  /** {@link #evaluate} for a cubic with no residual and no period. */
  void evaluateCubic(double[] curve, int from, int to, float[] narrow, double[] wide, int outAt);

  /**
   * Returns the greatest magnitude, to six digits, in a range that may run on to a whole vector.
   */
  double peak(double[] in, int from, int to, double[] lanes);

  /** Returns whether in[at + j] may be further than the limit from predicted[Chunk.LEAD + j]. */
  boolean strays(double[] in, int at, double[] predicted, int from, int to, double limit);

  /** Returns the sum of the squares of a[aAt + j] - b[bAt + j], for j below a multiple of 8. */
  double squaredError(double[] a, int aAt, double[] b, int bAt, int count, double[] lanes);

  /** Writes the sums of I - 1, of Q and of their squares, over a power of two of samples. */
  void sum(float[] inRe, float[] inIm, int from, int count, float[] sums);
}
