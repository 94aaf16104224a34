package org.phasetrack.core;

import static org.phasetrack.core.Trig.arctangent;
import static org.phasetrack.core.Trig.cosine;
import static org.phasetrack.core.Trig.sine;

/** The plain form of each kernel, and the fallback. It needs no fused multiply-add. */
final class ScalarKernels implements Kernels {
  private static final int STEP = 4;

  private final String reason;

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  static float finite(float x) {
    return Math.abs(x) <= LARGEST ? x : 0;
  }

  static void plainSum(Planar z, int count, Sums sums) {
    float re = 0;
    float im = 0;
    float squares = 0;
    for (int j = 0; j < count; j++) {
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
  public int step() {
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
      out[j] = re[j] * re[j] + im[j] * im[j] < gate ? 0 : arctangent(im[j], re[j]);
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
    double t = from;
    for (int j = from; j < to; j++) {
      out[outAt + j] = Turns.wrap(in[at + j] - p.at(t++));
    }
  }

  @Override
  public void widen(float[] in, double scale, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j] = in[j] * scale;
    }
  }

  @Override
  public void evaluate(Curve curve, int from, int to, float[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j - from] = (float) curve.at(j);
    }
  }

  @Override
  public void evaluate(Curve curve, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j++) {
      out[outAt + j - from] = curve.at(j);
    }
  }

  @Override
  public void advance(
      double[] matrix, int order, int width, double[] states, double[] in, int from, int to) {
    for (int j = from & -STEP; j < to; j += STEP) {
      int state = j / STEP * width;
      for (int row = 0; row < width; row += STEP) {
        multiply(matrix, row, width, order, states, state, in, j, states, state + width + row);
      }
    }
  }

  @Override
  public void respond(
      double[] matrix,
      int order,
      int width,
      double[] states,
      double[] in,
      int from,
      int to,
      double[] out) {
    for (int j = from & -STEP; j < to; j += STEP) {
      multiply(matrix, 0, STEP, order, states, j / STEP * width, in, j, out, Curve.LEAD + j);
    }
  }

  /** Four rows of a matrix times a state followed by a step of input. */
  private static void multiply(
      double[] matrix,
      int row,
      int height,
      int order,
      double[] states,
      int state,
      double[] in,
      int j,
      double[] out,
      int outAt) {
    double y0 = 0;
    double y1 = 0;
    double y2 = 0;
    double y3 = 0;
    for (int column = order + STEP - 1; column >= 0; column--) {
      double x = column < order ? states[state + column] : in[j + column - order];
      int m = row + column * height;
      y0 += matrix[m] * x;
      y1 += matrix[m + 1] * x;
      y2 += matrix[m + 2] * x;
      y3 += matrix[m + 3] * x;
    }
    out[outAt] = y0;
    out[outAt + 1] = y1;
    out[outAt + 2] = y2;
    out[outAt + 3] = y3;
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
  public void dot(Planar taps, int count, Planar in, int at, Planar out, int outAt) {
    float re = 0;
    float im = 0;
    for (int m = 0; m < count; m++) {
      re += taps.re[m] * in.re[at + m] - taps.im[m] * in.im[at + m];
      im += taps.re[m] * in.im[at + m] + taps.im[m] * in.re[at + m];
    }
    out.re[outAt] = re;
    out.im[outAt] = im;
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
  public double squaredError(double[] in, int at, double[] predicted, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      double error = in[at + j] - predicted[Curve.LEAD + j];
      sum += error * error;
    }
    return sum;
  }

  @Override
  public void sum(Planar z, int count, Sums sums) {
    plainSum(z, count, sums);
  }
}
