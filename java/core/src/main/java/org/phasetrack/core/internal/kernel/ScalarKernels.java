package org.phasetrack.core.internal.kernel;

import static java.lang.Double.longBitsToDouble;
import static org.phasetrack.core.internal.kernel.Chunk.STEP;
import static org.phasetrack.core.internal.kernel.Trig.arctangent;
import static org.phasetrack.core.internal.kernel.Trig.cosine;
import static org.phasetrack.core.internal.kernel.Trig.sine;

import java.util.Arrays;

/** The plain form of each kernel, and the fallback. It needs no fused multiply-add. */
final class ScalarKernels implements Kernels {
  private final String reason;

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  static float finite(float x) {
    return Math.abs(x) <= LARGEST ? x : 0;
  }

  static void plainSum(float[] inRe, float[] inIm, int from, int count, float[] sums) {
    float re = 0;
    float im = 0;
    float squares = 0;
    for (int j = from; j < from + count; j++) {
      float x = inRe[j] - 1;
      float y = inIm[j];
      re += x;
      im += y;
      squares += x * x + y * y;
    }
    sums[0] = re;
    sums[1] = im;
    sums[2] = squares;
  }

  @Override
  public String name() {
    return "scalar (" + reason + ")";
  }

  @Override
  public int rows() {
    return STEP;
  }

  /** Row after row, leaving out those past the matrix's last. */
  @Override
  public long[] pack(double[][] columns, int first, int order) {
    int rows = Math.max(0, Math.min(STEP, columns[0].length - first));
    long[] bits = new long[rows * (STEP + order)];
    for (int k = 0; k < columns.length; k++) {
      for (int row = 0; row < rows; row++) {
        bits[row * (STEP + order) + k] = Double.doubleToLongBits(columns[k][first + row]);
      }
    }
    return bits;
  }

  @Override
  public void split(float[] iq, int offset, int count, float[] re, float[] im) {
    for (int j = 0; j < count; j++) {
      re[j] = finite(iq[2 * (offset + j)]);
      im[j] = finite(iq[2 * (offset + j) + 1]);
    }
  }

  @Override
  public void angles(float[] re, float[] im, int from, int to, float gate, float[] out) {
    for (int j = from; j < to; j++) {
      out[j] = arctangent(im[j], re[j], gate);
    }
  }

  @Override
  public void rotate(
      float[] inRe,
      float[] inIm,
      int at,
      float[] turns,
      int from,
      int to,
      float gain,
      float limit,
      float[] outRe,
      float[] outIm) {
    for (int j = from; j < to; j++) {
      float re = inRe[at + j];
      float im = inIm[at + j];
      float size = Math.abs(re) + Math.abs(im);
      float scale = size * gain > limit ? limit / size : gain;
      float cos = cosine(turns[j]) * scale;
      float sin = sine(turns[j]) * scale;
      outRe[j] = re * cos + im * sin;
      outIm[j] = im * cos - re * sin;
    }
  }

  @Override
  public void residuals(float[] in, int at, double[] p, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j] = Turns.wrap(in[at + j] - at(p, j));
    }
  }

  @Override
  public void widen(float[] in, double scale, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j] = in[j] * scale;
    }
  }

  @Override
  public void fractions(double[] p, int from, int to, float[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j - from] = (float) Turns.wrap(at(p, j));
    }
  }

  @Override
  public void evaluateShort(
      double[] curve,
      double[] residual,
      int other,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt) {
    double tap0 = curve[TAPS];
    double tap = curve[TAPS + other];
    for (int j = from; j < to; j++) {
      double t = Chunk.INDEX[j];
      double y = tap0 * residual[Chunk.LEAD + j] + tap * residual[Chunk.LEAD + j - other];
      y += curve[0] + t * (curve[1] + t * curve[2]);
      y = curve[OFFSET] + curve[SCALE] * Turns.wrap(y, curve[PERIOD]);
      put(y, narrow, wide, outAt + j - from);
    }
  }

  @Override
  public void evaluateAny(
      double[] curve,
      double[] residual,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt) {
    for (int j = from; j < to; j++) {
      int i = Chunk.LEAD + j;
      double rest =
          curve[TAPS] * residual[i]
              + curve[TAPS + 1] * residual[i - 1]
              + curve[TAPS + 2] * residual[i - 2];
      double y = Turns.wrap(at(curve, j) + rest, curve[PERIOD]);
      put(curve[OFFSET] + curve[SCALE] * y, narrow, wide, outAt + j - from);
    }
  }

  private static double at(double[] p, int j) {
    double t = Chunk.INDEX[j];
    return p[0] + t * (p[1] + t * (p[2] + t * (p[3] + t * p[4])));
  }

  private static void put(double value, float[] narrow, double[] wide, int at) {
    if (narrow == null) {
      wide[at] = value;
    } else {
      narrow[at] = (float) value;
    }
  }

  @Override
  public void multiply(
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
      int to) {
    for (int j = from & -STEP; j < to; j += STEP) {
      multiply(a, aOut, aAt, order, states, in, j);
      multiply(b, bOut, bAt, order, states, in, j);
    }
  }

  private static void multiply(
      long[] m, double[] out, int at, int order, double[] states, double[] in, int j) {
    double x0 = in[j];
    double x1 = in[j + 1];
    double x2 = in[j + 2];
    double x3 = in[j + 3];
    double x4 = in[j + 4];
    double x5 = in[j + 5];
    double x6 = in[j + 6];
    double x7 = in[j + 7];
    double w0 = states[j];
    double w1 = states[j + 1];
    double w2 = states[j + 2];
    double w3 = states[j + 3];
    double w4 = states[j + 4];
    for (int row = 0, r = 0; r < m.length; row++, r += STEP + order) {
      double y =
          (longBitsToDouble(m[r + 12]) * w4 + longBitsToDouble(m[r + 11]) * w3)
              + (longBitsToDouble(m[r + 10]) * w2 + longBitsToDouble(m[r + 9]) * w1)
              + longBitsToDouble(m[r + 8]) * w0;
      for (int k = Chunk.LEAST_ORDER; k < order; k++) {
        y += longBitsToDouble(m[r + STEP + k]) * states[Chunk.place(k) + j];
      }
      double early =
          (longBitsToDouble(m[r]) * x0 + longBitsToDouble(m[r + 1]) * x1)
              + (longBitsToDouble(m[r + 2]) * x2 + longBitsToDouble(m[r + 3]) * x3);
      double late =
          (longBitsToDouble(m[r + 4]) * x4 + longBitsToDouble(m[r + 5]) * x5)
              + (longBitsToDouble(m[r + 6]) * x6 + longBitsToDouble(m[r + 7]) * x7);
      out[at + j + row] = early + late + y;
    }
  }

  @Override
  public void correlate(
      double[] taps, int length, double[] in, int at, int from, int to, double[] out) {
    for (int j = from; j < to; j += 4) {
      double y0 = 0;
      double y1 = 0;
      double y2 = 0;
      double y3 = 0;
      for (int m = 0; m < length; m++) {
        y0 += taps[m] * in[at + j + m];
        y1 += taps[m] * in[at + j + m + 1];
        y2 += taps[m] * in[at + j + m + 2];
        y3 += taps[m] * in[at + j + m + 3];
      }
      out[Chunk.LEAD + j] = y0;
      out[Chunk.LEAD + j + 1] = y1;
      out[Chunk.LEAD + j + 2] = y2;
      out[Chunk.LEAD + j + 3] = y3;
    }
  }

  @Override
  public double dot(double[] a, double[] b, int count, double[] lanes) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  @Override
  public void decimate(
      float[] tapsRe,
      float[] tapsIm,
      int length,
      float[] inRe,
      float[] inIm,
      int at,
      int factor,
      int count,
      float[] outRe,
      float[] outIm) {
    for (int j = 0; j < count; j++) {
      int first = at + j * factor;
      double re = 0;
      double im = 0;
      for (int m = 0; m < length; m++) {
        re += tapsRe[m] * inRe[first + m] - tapsIm[m] * inIm[first + m];
        im += tapsRe[m] * inIm[first + m] + tapsIm[m] * inRe[first + m];
      }
      outRe[j] = (float) re;
      outIm[j] = (float) im;
    }
  }

  @Override
  public void mixAndSum(
      float[] iq,
      int offset,
      int count,
      float[] cos,
      float[] sin,
      float[] first,
      float[] second,
      float[] lanes) {
    double sumRe = 0;
    double sumIm = 0;
    double firstRe = 0;
    double firstIm = 0;
    double secondRe = 0;
    double secondIm = 0;
    for (int i = 0; i < 2 * count; i += 2) {
      float x = iq[2 * offset + i];
      float y = iq[2 * offset + i + 1];
      double re = x * cos[i] + y * sin[i];
      double im = y * cos[i] - x * sin[i];
      sumRe += re;
      sumIm += im;
      firstRe += re * first[i];
      firstIm += im * first[i];
      secondRe += re * second[i];
      secondIm += im * second[i];
    }
    Arrays.fill(lanes, 0, 24, 0);
    lanes[0] = (float) sumRe;
    lanes[1] = (float) sumIm;
    lanes[8] = (float) firstRe;
    lanes[9] = (float) firstIm;
    lanes[16] = (float) secondRe;
    lanes[17] = (float) secondIm;
  }

  @Override
  public void evaluateCubic(
      double[] curve, int from, int to, float[] narrow, double[] wide, int outAt) {
    for (int j = from; j < to; j++) {
      put(curve[OFFSET] + curve[SCALE] * at(curve, j), narrow, wide, outAt + j - from);
    }
  }

  @Override
  public double peak(double[] in, int from, int to, double[] lanes) {
    double most = 0;
    for (int j = from; j < to; j++) {
      most = Math.abs(in[j]) > most ? Math.abs(in[j]) : most;
    }
    return most;
  }

  @Override
  public boolean strays(double[] in, int at, double[] predicted, int from, int to, double limit) {
    for (int j = from; j < to; j++) {
      if (Math.abs(in[at + j] - predicted[Chunk.LEAD + j]) > limit) {
        return true;
      }
    }
    return false;
  }

  @Override
  public double squaredError(double[] a, int aAt, double[] b, int bAt, int count, double[] lanes) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      double error = a[aAt + j] - b[bAt + j];
      sum += error * error;
    }
    return sum;
  }

  @Override
  public void sum(float[] inRe, float[] inIm, int from, int count, float[] sums) {
    plainSum(inRe, inIm, from, count, sums);
  }
}
