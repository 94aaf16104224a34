package org.phasetrack.core.internal.kernel;

import static java.lang.Float.floatToRawIntBits;
import static java.lang.Float.intBitsToFloat;

/** Minimax polynomials for angles in turns. The vector kernels share the coefficients. */
public final class Trig {
  // atan(t) / 2 pi for t in [0, 1], odd powers: error 4e-8 turns; 5e-7 rad with rounding.
  static final float A1 = 0.15915433f;
  static final float A3 = -0.053026237f;
  static final float A5 = 0.031525116f;
  static final float A7 = -0.021061512f;
  static final float A9 = 0.012672491f;
  static final float A11 = -0.0053482694f;
  static final float A13 = 0.0010841278f;

  // sin and cos of 2 pi t for t in [-1/2, 1/2]: error 1e-7; 1e-6 with rounding.
  static final float S1 = 6.2831826f;
  static final float S3 = -41.341423f;
  static final float S5 = 81.59618f;
  static final float S7 = -76.5801f;
  static final float S9 = 41.205395f;
  static final float S11 = -12.27126f;
  static final float C2 = -19.739204f;
  static final float C4 = 64.93912f;
  static final float C6 = -85.450165f;
  static final float C8 = 60.16783f;
  static final float C10 = -25.968313f;
  static final float C12 = 6.52961f;

  static final int SIGN = Integer.MIN_VALUE;
  static final int HALF_TURN = floatToRawIntBits(0.5f);
  static final int QUARTER_TURN = floatToRawIntBits(0.25f);

  private Trig() {}

  /** The angle of x + iy, in [-1/2, 1/2]; 0 for 0 + 0i. */
  public static float arctangent(float y, float x) {
    return arctangent(y, x, 0);
  }

  /**
   * The same, but 0 unless |x| or |y| is above the gate. It is the nearest axis plus the angle from
   * there. Both come from the floats' bits, since a branch on the octant cannot be predicted.
   */
  public static float arctangent(float im, float re, float gate) {
    int x = floatToRawIntBits(re);
    int y = floatToRawIntBits(im);
    int ax = x & ~SIGN;
    int ay = y & ~SIGN;
    int steep = (ax - ay) >> 31;
    int swap = (ax ^ ay) & steep;
    int axis = (((x >> 31) | steep) & HALF_TURN) - (steep & (HALF_TURN - QUARTER_TURN));
    float larger = intBitsToFloat(ax ^ swap);
    float t = intBitsToFloat((ay ^ swap) | ((x ^ y ^ steep) & SIGN)) / larger;
    float s = t * t;
    float s2 = s * s;
    float a = (A1 + s * A3) + s2 * ((A5 + s * A7) + s2 * ((A9 + s * A11) + s2 * A13));
    return larger > gate ? a * t + intBitsToFloat(axis | (y & SIGN)) : 0;
  }

  public static float sine(float t) {
    float s = t * t;
    return t * (S1 + s * (S3 + s * (S5 + s * (S7 + s * (S9 + s * S11)))));
  }

  public static float cosine(float t) {
    float s = t * t;
    return 1 + s * (C2 + s * (C4 + s * (C6 + s * (C8 + s * (C10 + s * C12)))));
  }
}
