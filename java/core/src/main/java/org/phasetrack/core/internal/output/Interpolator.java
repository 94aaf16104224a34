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
  /** In periods from the center. No frequency moves from here to the edge between two knots. */
  static final double NEAR_EDGE = 0.49;

  private final int factor;
  private final double lead;
  private final double snrScale;
  private final TrackSink sink;
  private final Curves piece = new Curves(true);
  private final HeldQuality quality = new HeldQuality();
  private final Polynomial scratch = new Polynomial();

  /** Phase, frequency and rate, then the carrier, in outputs since the last knot. */
  private final Polynomial[] curves = {
    new Polynomial(), new Polynomial(), new Polynomial(), new Polynomial()
  };

  /**
   * Phase, frequency and rate at the last two knots. The curves are worked out only when needed.
   */
  private final double[] before = new double[3];

  private final double[] latest = new double[3];
  private final Polynomial carrier = new Polynomial();
  private double carrierAt;
  private boolean fitted;

  /** The output from which {@link #piece} is counted; negative if it is out of date. */
  private int pieceStart;

  private double period;
  private double center;
  private boolean continuous;
  private int written;

  /** The outputs that the input so far calls for, and that have not been written. */
  private int owed;

  private boolean unlock;
  private boolean slip;
  private boolean lock;

  /**
   * Takes the front end's decimation and its delay in input samples, and what turns an SNR behind
   * it into the one to report.
   */
  public Interpolator(int factor, double frontDelay, double snrScale, TrackSink sink) {
    this.snrScale = snrScale;
    this.factor = factor;
    this.lead = (frontDelay + 1) / factor;
    this.sink = sink;
    piece.keepToCubics();
  }

  /** The delay that it adds at this decimation, in outputs. */
  public static double delay(int factor) {
    return factor + 1;
  }

  /** Has the frequency wrapped to within half a period of a center, in cycles per output. */
  public void wrapFrequency(double nextPeriod, double nextCenter) {
    period = nextPeriod;
    center = nextCenter;
    pieceStart = -1;
  }

  /**
   * Until the first knot, outputs follow a polynomial in the input's time, delayed. The quality is
   * in the knots' samples.
   */
  public void reset(Polynomial expected, double delay, Quality held) {
    curves[0].set(expected).shift(-delay).truncate(3);
    curves[2].derivativeOf(curves[1].derivativeOf(curves[0]));
    curves[3].set(expected);
    piece.setTurns(0);
    quality.set(held, factor, snrScale);
    fitted = true;
    pieceStart = -1;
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
      int unwanted = (int) Math.min(end - written, sink.unwanted());
      if (unwanted > 0) {
        sink.skip(unwanted, quality);
        written += unwanted;
      } else {
        int from = written % Chunk.MAX_LENGTH;
        preparePiece(written - from);
        int count = Math.min(end - written, Chunk.MAX_LENGTH - from);
        sink.write(piece, quality, from, from + count);
        written += count;
      }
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
      quality.set(now, factor, snrScale);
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
    return sink.wantsCarrier();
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
    before[0] =
        continuous ? latest[0] + (double) (piece.turns() - track.turns()) : p1 - f1 + r1 / 2;
    before[1] = continuous ? latest[1] : f1 - r1;
    before[2] = continuous ? latest[2] : r1;
    latest[0] = p1;
    latest[1] = f1;
    latest[2] = r1;
    track.carrier(carrier).c0 += sink.wantsCarrier() ? track.carrierResidual(j) : 0;
    carrierAt = j + lead;
    piece.setTurns(track.turns());
    continuous = true;
    fitted = false;
    pieceStart = -1;
    written = 0;
  }

  private void preparePiece(int start) {
    if (!fitted) {
      double step = 1.0 / factor;
      hermite(curves[0], before[0], before[1], latest[0], latest[1]).stretch(step);
      hermite(curves[1], before[1], before[2], latest[1], latest[2]).stretch(step).times(step);
      curves[2].set(before[2], (latest[2] - before[2]) * step, 0, 0, 0).times(step * step);
      curves[3].set(carrier).shift(carrierAt).stretch(step);
      fitted = true;
    }
    if (start != pieceStart) {
      for (int order = 0; order <= 2; order++) {
        piece.setPolynomial(
            order, start == 0 ? curves[order] : scratch.set(curves[order]).shift(start));
      }
      piece.setCarrier(start == 0 ? curves[3] : scratch.set(curves[3]).shift(start));
      // Only a frequency near the edge pays for being wrapped.
      piece.wrapFrequency(
          Math.abs(curves[1].c0 - center) > NEAR_EDGE * period ? period : 0, center);
      pieceStart = start;
    }
  }

  /** Sets the cubic that has these values and slopes at 0 and at 1. */
  public static Polynomial hermite(Polynomial p, double y0, double d0, double y1, double d1) {
    double rise = y1 - y0;
    return p.set(y0, d0, 3 * rise - 2 * d0 - d1, d0 + d1 - 2 * rise, 0);
  }
}
