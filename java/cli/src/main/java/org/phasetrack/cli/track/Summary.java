package org.phasetrack.cli.track;

import java.io.IOException;
import org.phasetrack.core.Event;
import org.phasetrack.recordings.write.TrackWriter;

/**
 * Gathers the figures of a track in bounded memory: its locked spans, each with one count of turns,
 * the stretches in which it was present, and its typical readings. A {@link Report} words them.
 */
final class Summary {
  final Stretches spans = new Stretches();
  final Stretches stretches = new Stretches();

  // These are of the points at which the signal is present.
  final Tally cn0 = Tally.ofDecibels();
  final Tally error = Tally.ofSizes();
  final Tally sweep = Tally.ofSizes();
  final Tally bandwidth = Tally.ofSizes();
  final Tally exponent = Tally.ofSizes();

  private final TrackWriter writer;
  private final long stride;
  private boolean slipped;
  private long spanPosition;
  private long slips;
  private double firstSlip;
  private long lockedSamples;
  private long unlockedPoints;
  private long presentUnlockedPoints;
  private long samples;

  /** The position of the first row that describes the recording, and not the time before it. */
  private final long firstPosition;

  /**
   * Starts a summary that also marks the spans in a writer of one row in {@code stride}, if any.
   *
   * @param tail the zeros that will follow the recording, to make up for the delay
   */
  Summary(TrackWriter writer, long stride, long tail) {
    this.writer = writer;
    this.stride = stride;
    firstPosition = tail;
  }

  void event(Event event, long position, double time) throws IOException {
    boolean locked = event == Event.LOCK || (event == Event.SLIP && spans.isOpen());
    closeSpan(position, time);
    slipped |= event == Event.SLIP && spans.count() > 0;
    if (locked) {
      spans.open(time, slipped);
      spanPosition = position;
      if (!stretches.isOpen()) {
        stretches.open(time, false);
      }
      if (slipped && slips++ == 0) {
        firstSlip = time;
      }
      slipped = false;
    }
  }

  /** Takes a point, with the bandwidth and the exponent that were in use. */
  void add(TrackPoint point, long position, double hertz, int power) {
    if (spans.isOpen()) {
      spans.add(point);
    } else if (position >= firstPosition) {
      unlockedPoints++;
      presentUnlockedPoints += point.present() ? 1 : 0;
    }
    if (point.present()) {
      if (!stretches.isOpen()) {
        stretches.open(point.time(), false);
      }
      stretches.add(point);
      cn0.add(point.cn0());
      error.add(point.error());
      sweep.add(Math.abs(point.rate()));
      bandwidth.add(hertz);
      exponent.add(power);
    } else if (stretches.isOpen()) {
      stretches.close(point.time());
    }
  }

  void finish(long position, double time) throws IOException {
    closeSpan(position, time);
    if (stretches.isOpen()) {
      stretches.close(time);
    }
    samples = position - firstPosition;
  }

  /** Returns how many of the recording's samples were tracked. */
  long samples() {
    return samples;
  }

  /** Returns how many spans so far began with their count of turns in doubt. */
  long slips() {
    return slips;
  }

  double firstSlip() {
    return firstSlip;
  }

  double lockedShare() {
    return Math.min(1, (double) lockedSamples / samples);
  }

  /** Events give the locked share exactly, so only the rest is judged from the points. */
  double presentShare() {
    double locked = lockedShare();
    return locked + (1 - locked) * presentUnlockedPoints / Math.max(1, unlockedPoints);
  }

  private void closeSpan(long position, double time) throws IOException {
    if (!spans.isOpen()) {
      return;
    }
    Stretch span = spans.close(time);
    lockedSamples += position - spanPosition;
    if (writer != null) {
      long firstRow = (spanPosition + stride - 1) / stride;
      writer.lockedSpan(firstRow, (position + stride - 1) / stride - firstRow, span.afterSlip);
    }
  }
}
