package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Trig;

/** Complex samples at even steps of time. It is immutable, though its arrays are shared. */
final class Baseband {
  /** One side of the flattest half-band filter of 11 taps, at 1, 3 and 5 from its middle. */
  private static final float[] HALF_BAND = {150f / 512, -25f / 512, 3f / 512};

  private final double origin;
  private final double step;
  private final float[] iq;

  /** Takes the time of the first sample, the time between two, and I and Q interleaved. */
  Baseband(double origin, double step, float[] iq) {
    this.origin = origin;
    this.step = step;
    this.iq = iq;
  }

  int length() {
    return iq.length / 2;
  }

  double step() {
    return step;
  }

  double time(double index) {
    return origin + index * step;
  }

  /** Returns the index of the first sample at or after a time, from 0 to the length. */
  int index(double time) {
    return (int) Math.max(0, Math.min(length(), Math.ceil((time - origin) / step)));
  }

  /** The caller must not change it. */
  float[] iq() {
    return iq;
  }

  /** Returns the samples with a course taken out of them. */
  Baseband less(Course course) {
    return turned(course, -1);
  }

  /** Returns every second sample, after a filter that is flat to a tenth of the present rate. */
  Baseband halved() {
    float[] out = new float[2 * ((length() + 1) / 2)];
    for (int i = 0; i < out.length; i++) {
      int at = 2 * i - i % 2;
      float sum = iq[at] / 2;
      for (int k = 0; k < HALF_BAND.length; k++) {
        int below = at - 4 * k - 2;
        int above = at + 4 * k + 2;
        sum += HALF_BAND[k] * ((below < 0 ? 0 : iq[below]) + (above < iq.length ? iq[above] : 0));
      }
      out[i] = sum;
    }
    return new Baseband(origin, 2 * step, out);
  }

  /**
   * Returns what lies along a course.
   *
   * @param steady the time over which a line on it keeps its amplitude and phase
   */
  Baseband along(Course course, double steady) {
    int reach = (int) Math.max(1, steady / step / 2);
    Baseband still = less(course);
    Baseband rest = still;
    // Twice over, a triangle's gain is flat at the top.
    for (int pass = 0; pass < 2; pass++) {
      rest = rest.minus(rest.boxcar(reach).boxcar(reach));
    }
    return still.minus(rest).turned(course, 1);
  }

  /** Returns these samples less others at the same times. */
  Baseband minus(Baseband other) {
    float[] out = new float[iq.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = iq[i] - other.iq[i];
    }
    return new Baseband(origin, step, out);
  }

  /** Returns these samples from one index to before another. */
  Baseband part(int from, int to) {
    return new Baseband(time(from), step, Arrays.copyOfRange(iq, 2 * from, 2 * to));
  }

  /** Returns these samples with a part of them replaced. */
  Baseband with(Baseband part) {
    float[] out = iq.clone();
    System.arraycopy(part.iq, 0, out, 2 * index(part.origin - step / 2), part.iq.length);
    return new Baseband(origin, step, out);
  }

  /** Returns the power of the mean of the samples from one index to before another. */
  double power(int from, int to) {
    double re = 0;
    double im = 0;
    for (int j = from; j < to; j++) {
      re += iq[2 * j];
      im += iq[2 * j + 1];
    }
    return (re * re + im * im) / (to - from) / (to - from);
  }

  private Baseband turned(Course course, int sign) {
    float[] turns = course.fractions(origin, step, length());
    float[] out = new float[iq.length];
    for (int j = 0; j < turns.length; j++) {
      float cos = Trig.cosine(turns[j]);
      float sin = sign * Trig.sine(turns[j]);
      out[2 * j] = iq[2 * j] * cos - iq[2 * j + 1] * sin;
      out[2 * j + 1] = iq[2 * j] * sin + iq[2 * j + 1] * cos;
    }
    return new Baseband(origin, step, out);
  }

  private Baseband boxcar(int reach) {
    int length = length();
    float[] out = new float[iq.length];
    for (int part = 0; part < 2; part++) {
      double sum = 0;
      for (int j = -reach; j < length; j++) {
        sum += j + reach < length ? iq[2 * (j + reach) + part] : 0;
        sum -= j > reach ? iq[2 * (j - reach - 1) + part] : 0;
        if (j >= 0) {
          int count = Math.min(length - 1, j + reach) - Math.max(0, j - reach) + 1;
          out[2 * j + part] = (float) (sum / count);
        }
      }
    }
    return new Baseband(origin, step, out);
  }
}
