package org.phasetrack.core;

/**
 * Brings a decimated track back to the input's rate. Each low-rate sample is a knot, and the
 * outputs that follow it run from the knot before to it along cubics that match value and slope at
 * both.
 */
final class Interpolator implements Segment.Sink {
  private final int factor;
  private final double lead;
  private final Segment.Sink sink;
  private final Segment piece = new Segment(Segment.CENTRED);

  /** Phase, frequency and rate, then the carrier, in outputs since the last knot. */
  private final Polynomial[] curves = {
    new Polynomial(), new Polynomial(), new Polynomial(), new Polynomial()
  };

  private double phase;
  private double frequency;
  private double rate;
  private boolean continuous;
  private int written;
  private int owed;
  private boolean unlock;
  private boolean slip;
  private boolean lock;

  /** Takes the front end's decimation and its delay in input samples. */
  Interpolator(int factor, double frontDelay, Segment.Sink sink) {
    this.factor = factor;
    this.lead = (frontDelay + 1) / factor;
    this.sink = sink;
  }

  /** The delay that it adds at this decimation, in outputs. */
  static double delay(int factor) {
    return factor + 1;
  }

  /** Until the first knot, outputs follow this polynomial in the input's time, delayed. */
  void reset(Polynomial expected, double delay) {
    curves[0].set(expected).shift(-delay);
    curves[2].derivativeOf(curves[1].derivativeOf(curves[0]));
    curves[3].set(expected);
    piece.turns = 0;
    piece.locked = false;
    piece.snr = 0;
    continuous = false;
    written = 0;
    unlock = false;
    slip = false;
    lock = false;
  }

  /** Says that the next knot does not join the last. */
  void breakCurve() {
    continuous = false;
  }

  /** Says how many outputs the next batch of input calls for. */
  void owe(int count) {
    owed = count;
  }

  /** Writes what is owed, as far as the next knot. */
  void flush() {
    int end = Math.min(factor, written + owed);
    owed -= end - written;
    while (written < end) {
      int from = written % Curve.MAX_LENGTH;
      if (from == 0) {
        for (int order = 0; order < piece.curves.length; order++) {
          piece.curves[order].polynomial.set(curves[order]).shift(written);
        }
        piece.carrier.polynomial.set(curves[3]).shift(written);
      }
      int count = Math.min(end - written, Curve.MAX_LENGTH - from);
      sink.write(piece, from, from + count);
      written += count;
    }
  }

  @Override
  public void write(Segment segment, int from, int to) {
    for (int j = from; j < to; j++) {
      flush();
      if (unlock || slip || lock) {
        passMarks();
      }
      knot(segment, j);
    }
  }

  @Override
  public void mark(Event event) {
    unlock |= event == Event.UNLOCK;
    slip |= event == Event.SLIP;
    lock |= event == Event.LOCK;
    continuous = false;
  }

  @Override
  public boolean wantsCarrier() {
    return false;
  }

  private void passMarks() {
    if (unlock) {
      sink.mark(Event.UNLOCK);
    }
    if (slip) {
      sink.mark(Event.SLIP);
    }
    if (lock) {
      sink.mark(Event.LOCK);
    }
    unlock = false;
    slip = false;
    lock = false;
  }

  private void knot(Segment segment, int j) {
    double p1 = segment.curves[0].at(j);
    double f1 = segment.curves[1].at(j);
    double r1 = segment.curves[2].at(j);
    double p0 = continuous ? phase + (double) (piece.turns - segment.turns) : p1 - f1 + r1 / 2;
    double f0 = continuous ? frequency : f1 - r1;
    double r0 = continuous ? rate : r1;
    double step = 1.0 / factor;
    hermite(curves[0], p0, f0, p1, f1).stretch(step);
    hermite(curves[1], f0, r0, f1, r1).stretch(step).times(step);
    curves[2].set(r0, (r1 - r0) * step, 0, 0, 0).times(step * step);
    curves[3].set(segment.carrier.polynomial).shift(j + lead).stretch(step);
    phase = p1;
    frequency = f1;
    rate = r1;
    piece.turns = segment.turns;
    piece.locked = segment.locked;
    piece.snr = segment.snr;
    continuous = true;
    written = 0;
  }

  private static Polynomial hermite(Polynomial p, double y0, double d0, double y1, double d1) {
    double rise = y1 - y0;
    return p.set(y0, d0, 3 * rise - 2 * d0 - d1, d0 + d1 - 2 * rise, 0);
  }
}
