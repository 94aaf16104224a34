package org.phasetrack.core.internal.output;

import java.util.ArrayDeque;
import java.util.Deque;
import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Curves;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Writes a track that comes as knots at any instants, all at one delay. Between two knots it
 * follows the cubics that match value and slope at both. Where the signal is not present, the
 * frequency stays as it last was.
 */
public final class KnotWriter {
  /** The carrier that the knots after an instant are of. */
  private record Label(double after, long number) {}

  private final TrackSink sink;
  private final double delay;
  private final double noiseWidth;
  private final Deque<Knot> knots = new ArrayDeque<>();
  private final Deque<Label> labels = new ArrayDeque<>();
  private final Curves piece = new Curves(true);
  private final Polynomial[] curves = {new Polynomial(), new Polynomial(), new Polynomial()};
  private final Polynomial carrier = new Polynomial();
  private final Polynomial scratch = new Polynomial();
  private double period;
  private double center;
  private long position;
  private long carrierOrigin;

  /** The outputs that the curves cover. They count from the first, and are less {@link #turns}. */
  private long start;

  private long end;
  private long turns;

  /** The output from which {@link #piece} is counted; negative if it is out of date. */
  private long pieceStart = -1;

  /** What is added to the knots' turns, so that the phase runs on across a slip. */
  private long turnsOffset;

  private Quality quality = Quality.NONE;
  private double bandwidth;

  /**
   * Whether the count has broken since the last curves that had a signal, and since the last lock.
   */
  private boolean slipped;

  private boolean countLost;
  private boolean everLocked;

  /** Takes the delay in samples, and the share of the band whose noise counts in the SNR. */
  public KnotWriter(TrackSink sink, double delay, double noiseWidth) {
    this.sink = sink;
    this.delay = delay;
    this.noiseWidth = noiseWidth;
    piece.keepToCubics();
    knots.add(Knot.absent(-delay - 1));
  }

  /** Has the frequency wrapped to within half a period of a center. A period of 0 leaves it be. */
  public void wrapFrequency(double nextPeriod, double nextCenter) {
    period = nextPeriod;
    center = nextCenter;
    pieceStart = -1;
  }

  /** Before the first output, sets the phase and frequency to write until a signal is present. */
  public void hold(Polynomial expected) {
    curves[0].set(expected).shift(-delay).truncate(1);
    curves[1].derivativeOf(curves[0]);
  }

  /** Takes the next knot. One that is no later than the last is dropped. */
  public void add(Knot knot) {
    if (knot.time() > knots.getLast().time()) {
      knots.add(knot);
    }
  }

  /**
   * Ends the track at an instant, or as soon after it as can still be done, for that of the carrier
   * with a number to follow.
   */
  public void endAt(double instant, long nextNumber) {
    while (knots.size() > 2 && knots.getLast().time() > instant) {
      knots.removeLast();
    }
    double last = knots.getLast().time();
    while (!labels.isEmpty() && labels.getLast().after() >= last) {
      labels.removeLast();
    }
    labels.add(new Label(last, nextNumber));
    add(Knot.absent(Math.nextUp(last)));
  }

  /** Sets the carrier with no delay, from the next output. */
  public void setCarrier(Polynomial expected) {
    carrier.set(expected).c0 = Turns.wrap(expected.c0);
    carrierOrigin = position;
    pieceStart = -1;
  }

  /** The bandwidth behind the latest output that was present, in cycles per sample. */
  public double bandwidth() {
    return bandwidth;
  }

  /** Writes outputs. The knots must go beyond the last one's instant. */
  public void write(int count) {
    for (long stop = position + count; position < stop; ) {
      if (position == end) {
        advance();
      }
      long most = Math.min(stop, end) - position;
      int length = (int) Math.min(most, sink.unwanted());
      if (length > 0) {
        sink.skip(length, quality);
      } else {
        int from = (int) ((position - start) % Chunk.MAX_LENGTH);
        preparePiece(position - from);
        length = (int) Math.min(most, Chunk.MAX_LENGTH - from);
        sink.write(piece, quality, from, from + length);
      }
      position += length;
    }
  }

  private void advance() {
    double instant = (double) position - delay;
    Knot first = knots.remove();
    while (knots.element().time() <= instant) {
      first = knots.remove();
      slipped |= first.slipped();
      countLost |= first.slipped();
    }
    Knot second = knots.element();
    knots.addFirst(first);
    double held = curves[0].at((double) (position - start));
    double frequency = curves[1].at((double) (position - start));
    start = position;
    end = Math.max(position + 1, (long) Math.ceil(second.time() + delay));
    pieceStart = -1;
    boolean wasLocked = quality.locked();
    if (first.present() && second.present()) {
      join(first, second, instant - first.time(), held);
    } else {
      double whole = Turns.nearest(held);
      turns += (long) whole;
      curves[0].set(held - whole, frequency, 0, 0, 0);
      curves[1].set(frequency, 0, 0, 0, 0);
      curves[2].clear();
      quality = Quality.NONE;
    }
    mark(wasLocked, first.time());
  }

  private void join(Knot first, Knot second, double since, double held) {
    double length = second.time() - first.time();
    double last =
        second.slipped()
            ? first.phase() + length * (first.frequency() + second.frequency()) / 2
            : (double) (second.turns() - first.turns()) + second.phase();
    hermite(curves[0], first.phase(), first.frequency(), last, second.frequency(), length)
        .shift(since);
    hermite(curves[1], first.frequency(), first.rate(), second.frequency(), second.rate(), length)
        .shift(since);
    curves[2].set(first.rate(), (second.rate() - first.rate()) / length, 0, 0, 0).shift(since);
    if (slipped) {
      turnsOffset = turns - first.turns() + (long) Turns.nearest(held - curves[0].c0);
      slipped = false;
    }
    turns = first.turns() + turnsOffset;
    bandwidth = first.bandwidth();
    boolean locked = first.locked() && !second.slipped();
    quality =
        new Quality.Fixed(
            locked,
            true,
            1 / (first.density() * noiseWidth),
            first.density(),
            Math.max(first.error(), second.error()));
  }

  private void mark(boolean wasLocked, double instant) {
    if (wasLocked && !quality.locked()) {
      sink.mark(Event.UNLOCK);
    }
    while (!labels.isEmpty() && labels.element().after() < instant) {
      sink.setNumber(labels.remove().number());
    }
    if (quality.locked()) {
      if (countLost && everLocked) {
        sink.mark(Event.SLIP);
      }
      if (!wasLocked) {
        sink.mark(Event.LOCK);
      }
      countLost = false;
      everLocked = true;
    }
  }

  private void preparePiece(long from) {
    if (from != pieceStart) {
      for (int order = 0; order < curves.length; order++) {
        piece.setPolynomial(order, scratch.set(curves[order]).shift((double) (from - start)));
      }
      piece.setCarrier(scratch.set(carrier).shift((double) (from - carrierOrigin)));
      piece.setTurns(turns);
      piece.wrapFrequency(
          Math.abs(curves[1].c0 - center) > Interpolator.NEAR_EDGE * period ? period : 0, center);
      pieceStart = from;
    }
  }

  private static Polynomial hermite(
      Polynomial p, double y0, double d0, double y1, double d1, double length) {
    return Interpolator.hermite(p, y0, d0 * length, y1, d1 * length).stretch(1 / length);
  }
}
