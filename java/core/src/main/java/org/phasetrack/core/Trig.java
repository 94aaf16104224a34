package org.phasetrack.core;

/** Minimax polynomials for angles in turns. The vector kernels share the coefficients. */
final class Trig {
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

  private Trig() {}

  /** The angle of x + iy, in [-1/2, 1/2]; 0 for 0 + 0i. */
  static float arctangent(float y, float x) {
    float ax = Math.abs(x);
    float ay = Math.abs(y);
    boolean steep = ay > ax;
    float t = steep ? ax / ay : ay / (ax + Float.MIN_VALUE);
    float s = t * t;
    float a = t * (A1 + s * (A3 + s * (A5 + s * (A7 + s * (A9 + s * (A11 + s * A13))))));
    a = steep ? 0.25f - a : a;
    a = x < 0 ? 0.5f - a : a;
    return y < 0 ? -a : a;
  }

  static float sine(float t) {
    float s = t * t;
    return t * (S1 + s * (S3 + s * (S5 + s * (S7 + s * (S9 + s * S11)))));
  }

  static float cosine(float t) {
    float s = t * t;
    return 1 + s * (C2 + s * (C4 + s * (C6 + s * (C8 + s * (C10 + s * C12)))));
  }
}
