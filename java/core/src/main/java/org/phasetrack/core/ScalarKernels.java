package org.phasetrack.core;

import static org.phasetrack.core.StepMatrix.STEP;
import static org.phasetrack.core.Trig.arctangent;
import static org.phasetrack.core.Trig.cosine;
import static org.phasetrack.core.Trig.sine;

/** The plain form of each kernel, and the fallback. It needs no fused multiply-add. */
final class ScalarKernels implements Kernels {
  private final String reason;

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  static float finite(float x) {
    return Math.abs(x) <= LARGEST ? x : 0;
  }

  static void plainSum(Planar z, int from, int count, Sums sums) {
    float re = 0;
    float im = 0;
    float squares = 0;
    for (int j = from; j < from + count; j++) {
      float x = z.re[j] - 1;
      float y = z.im[j];
      re += x;
      im += y;
      squares += x * x + y * y;
    }
    sums.set(count, re, im, squares);
  }

  @Override
  public String name() {
    return "scalar (" + reason + ")";
  }

  @Override
  public int rows() {
    return STEP;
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
      Planar in, int at, float[] turns, int from, int to, float gain, float limit, Planar z) {
    for (int j = from; j < to; j++) {
      float re = in.re[at + j];
      float im = in.im[at + j];
      float size = Math.abs(re) + Math.abs(im);
      float scale = size * gain > limit ? limit / size : gain;
      float cos = cosine(turns[j]) * scale;
      float sin = sine(turns[j]) * scale;
      z.re[j] = re * cos + im * sin;
      z.im[j] = im * cos - re * sin;
    }
  }

  @Override
  public void residuals(
      float[] in, int at, Polynomial p, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j] = Turns.wrap(in[at + j] - p.at(Curve.INDEX[j]));
    }
  }

  @Override
  public void widen(float[] in, double scale, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j] = in[j] * scale;
    }
  }

  @Override
  public void fractions(Polynomial p, int from, int to, float[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j - from] = (float) Turns.wrap(p.at(Curve.INDEX[j]));
    }
  }

  @Override
  public void evaluateShort(
      Curve curve, int other, int from, int to, float[] narrow, double[] wide, int outAt) {
    double tap0 = curve.taps[0];
    double tap = curve.taps[other];
    double[] residual = curve.residual;
    Polynomial p = curve.polynomial;
    for (int j = from; j < to; j++) {
      double t = Curve.INDEX[j];
      double y = tap0 * residual[Curve.LEAD + j] + tap * residual[Curve.LEAD + j - other];
      y += p.c0 + t * (p.c1 + t * p.c2);
      y = curve.offset + curve.scale * curve.wrap(y);
      put(y, narrow, wide, outAt + j - from);
    }
  }

  @Override
  public void evaluateAny(Curve curve, int from, int to, float[] narrow, double[] wide, int outAt) {
    for (int j = from; j < to; j++) {
      put(curve.at(j), narrow, wide, outAt + j - from);
    }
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
      StepMatrix.Part a, StepMatrix.Part b, double[] states, double[] in, int from, int to) {
    for (int j = from & -STEP; j < to; j += STEP) {
      multiply(a, states, in, j);
      multiply(b, states, in, j);
    }
  }

  private static void multiply(StepMatrix.Part part, double[] states, double[] in, int j) {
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
    for (int row = 0; row < part.rows.length; row++) {
      double[] m = part.rows[row];
      double y = (m[12] * w4 + m[11] * w3) + (m[10] * w2 + m[9] * w1) + m[8] * w0;
      for (int k = StepMatrix.LEAST_ORDER; k < part.order; k++) {
        y += m[STEP + k] * states[StepMatrix.place(k) + j];
      }
      double early = (m[0] * x0 + m[1] * x1) + (m[2] * x2 + m[3] * x3);
      double late = (m[4] * x4 + m[5] * x5) + (m[6] * x6 + m[7] * x7);
      part.out[part.at + j + row] = early + late + y;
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
      out[Curve.LEAD + j] = y0;
      out[Curve.LEAD + j + 1] = y1;
      out[Curve.LEAD + j + 2] = y2;
      out[Curve.LEAD + j + 3] = y3;
    }
  }

  @Override
  public double dot(double[] a, double[] b, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  @Override
  public void decimate(
      Planar taps, int length, Planar in, int at, int factor, int count, Planar out) {
    for (int j = 0; j < count; j++) {
      int first = at + j * factor;
      double re = 0;
      double im = 0;
      for (int m = 0; m < length; m++) {
        re += taps.re[m] * in.re[first + m] - taps.im[m] * in.im[first + m];
        im += taps.re[m] * in.im[first + m] + taps.im[m] * in.re[first + m];
      }
      out.re[j] = (float) re;
      out.im[j] = (float) im;
    }
  }

  @Override
  public double peak(double[] in, int from, int to) {
    double most = 0;
    for (int j = from; j < to; j++) {
      most = Math.abs(in[j]) > most ? Math.abs(in[j]) : most;
    }
    return most;
  }

  @Override
  public boolean strays(double[] in, int at, double[] predicted, int from, int to, double limit) {
    for (int j = from; j < to; j++) {
      if (Math.abs(in[at + j] - predicted[Curve.LEAD + j]) > limit) {
        return true;
      }
    }
    return false;
  }

  @Override
  public double squaredError(double[] a, int aAt, double[] b, int bAt, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      double error = a[aAt + j] - b[bAt + j];
      sum += error * error;
    }
    return sum;
  }

  @Override
  public void sum(Planar z, int from, int count, Sums sums) {
    plainSum(z, from, count, sums);
  }
}
