package org.phasetrack.core;

/**
 * A stretch of the track as functions of an index j, in turns and samples. Its owner reuses it, so
 * a {@link Sink} must take what it needs at once.
 */
final class Segment {
  /** Taps for a value and its first two backward differences, each half a sample later. */
  static final double[][] BACKWARD = {Curve.VALUE, {1, -1, 0}, {1, -2, 1}};

  /** The same three about one instant, a sample back. */
  static final double[][] CENTRED = {{0, 1, 0}, {0.5, 0, -0.5}, {1, -2, 1}};

  /** The filtered angle, less {@link #turns}; then its first and second derivatives. */
  final Curve[] curves = {
    new Curve(new Polynomial()), new Curve(new Polynomial()), new Curve(new Polynomial())
  };

  /** The best guess at the angle of input j itself, less {@link #turns}. */
  final Curve carrier = Curve.fractionOf(new Polynomial());

  long turns;
  boolean locked;

  /** A power ratio. */
  double snr;

  /** Takes the track as it is made. */
  interface Sink {
    /** Takes the next {@code to - from} samples. */
    void write(Segment segment, int from, int to);

    /** Marks the next sample. */
    void mark(Event event);

    /** Returns whether the carrier is wanted sample by sample, which costs a second filter. */
    boolean wantsCarrier();
  }

  Segment(double[][] taps) {
    for (int order = 0; order < curves.length; order++) {
      curves[order].taps = taps[order];
    }
  }

  void setResidual(double[] residual) {
    for (Curve curve : curves) {
      curve.residual = residual;
    }
  }
}
