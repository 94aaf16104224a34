package org.phasetrack.core.internal.output;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Curves;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * Brings a decimated track back to the input's rate. Each low-rate sample is a knot, and the
 * outputs that follow it run from the knot before to it along cubics that match value and slope at
 * both.
 */
public final class Interpolator implements TrackSink {
  private final int factor;
  private final double lead;
  private final TrackSink sink;
  private final Curves piece = new Curves(true);
  private final HeldQuality quality = new HeldQuality();
  private final Polynomial scratch = new Polynomial();

  /** Phase, frequency and rate, then the carrier, in outputs since the last knot. */
  private final Polynomial[] curves = {
    new Polynomial(), new Polynomial(), new Polynomial(), new Polynomial()
  };

  private double phase;
  private double frequency;
  private double rate;
  private boolean continuous;
  private int written;

  /** The outputs that the input so far calls for, and that have not been written. */
  private int owed;

  private boolean unlock;
  private boolean slip;
  private boolean lock;

  /** Takes the front end's decimation and its delay in input samples. */
  public Interpolator(int factor, double frontDelay, TrackSink sink) {
    this.factor = factor;
    this.lead = (frontDelay + 1) / factor;
    this.sink = sink;
  }

  /** The delay that it adds at this decimation, in outputs. */
  public static double delay(int factor) {
    return factor + 1;
  }

  /** Until the first knot, outputs follow this polynomial in the input's time, delayed. */
  public void reset(Polynomial expected, double delay) {
    curves[0].set(expected).shift(-delay);
    curves[2].derivativeOf(curves[1].derivativeOf(curves[0]));
    curves[3].set(expected);
    piece.setTurns(0);
    quality.clear();
    continuous = false;
    written = 0;
    unlock = false;
    slip = false;
    lock = false;
  }

  /** Says that the next knot does not join the last. */
  public void breakCurve() {
    continuous = false;
  }

  /** Says how many outputs the next batch of input calls for. */
  public void owe(int count) {
    owed = count;
  }

  /** Writes what is owed, as far as the next knot. */
  public void flush() {
    int end = Math.min(factor, written + owed);
    owed -= end - written;
    while (written < end) {
      int from = written % Chunk.MAX_LENGTH;
      if (from == 0) {
        for (int order = 0; order <= 2; order++) {
          piece.setPolynomial(order, scratch.set(curves[order]).shift(written));
        }
        piece.setCarrier(scratch.set(curves[3]).shift(written));
      }
      int count = Math.min(end - written, Chunk.MAX_LENGTH - from);
      sink.write(piece, quality, from, from + count);
      written += count;
    }
  }

  @Override
  public void write(Trajectory track, Quality now, int from, int to) {
    for (int j = from; j < to; j++) {
      flush();
      if (unlock || slip || lock) {
        passMarks();
      }
      knot(track, j);
      quality.set(now);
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

  private void knot(Trajectory track, int j) {
    double p1 = track.at(0, j);
    double f1 = track.at(1, j);
    double r1 = track.at(2, j);
    double p0 = continuous ? phase + (double) (piece.turns() - track.turns()) : p1 - f1 + r1 / 2;
    double f0 = continuous ? frequency : f1 - r1;
    double r0 = continuous ? rate : r1;
    double step = 1.0 / factor;
    hermite(curves[0], p0, f0, p1, f1).stretch(step);
    hermite(curves[1], f0, r0, f1, r1).stretch(step).times(step);
    curves[2].set(r0, (r1 - r0) * step, 0, 0, 0).times(step * step);
    track.carrier(curves[3]).shift(j + lead).stretch(step);
    phase = p1;
    frequency = f1;
    rate = r1;
    piece.setTurns(track.turns());
    continuous = true;
    written = 0;
  }

  private static Polynomial hermite(Polynomial p, double y0, double d0, double y1, double d1) {
    double rise = y1 - y0;
    return p.set(y0, d0, 3 * rise - 2 * d0 - d1, d0 + d1 - 2 * rise, 0);
  }
}
