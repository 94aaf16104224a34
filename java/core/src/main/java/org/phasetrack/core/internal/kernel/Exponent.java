package org.phasetrack.core.internal.kernel;

/** Restores a suppressed carrier, by multiplying each sample's angle. */
public final class Exponent {
  private Exponent() {}

  /**
   * Multiplies the angles of interleaved samples, and keeps their magnitudes, which cannot overflow
   * as a plain power would. A sample that is not finite becomes 0.
   */
  public static void raise(float[] in, int offset, int count, int exponent, float[] out) {
    for (int j = 0; j < count; j++) {
      double re = in[2 * (offset + j)];
      double im = in[2 * (offset + j) + 1];
      double inverse = 1 / Math.sqrt(re * re + im * im + Double.MIN_NORMAL);
      double cos = re * inverse;
      double sin = im * inverse;
      for (int k = 1; k < exponent; k++) {
        double next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
      out[2 * j] = inverse > 0 ? (float) re : 0;
      out[2 * j + 1] = inverse > 0 ? (float) im : 0;
    }
  }
}
