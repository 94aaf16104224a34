package org.phasetrack.cli.track;

import org.phasetrack.cli.common.Trend;

/** A part of a track that has no gap in it: a locked span, or a time for which it was present. */
final class Stretch {
  final Trend frequency = new Trend();
  final Trend snr = new Trend();

  /** Its place among those of its kind, from 1. */
  final long number;

  final double start;

  /** Whether the count of turns may have broken since the span before. */
  final boolean afterSlip;

  double end;
  private double cn0Sum;
  private long points;
  private long lockedPoints;

  Stretch(long number, double start, boolean afterSlip) {
    this.number = number;
    this.start = start;
    this.afterSlip = afterSlip;
    end = start;
  }

  void add(TrackPoint point) {
    frequency.add(point.time(), point.frequency());
    snr.add(point.time(), point.snr());
    cn0Sum += Math.pow(10, point.cn0() / 10);
    points++;
    lockedPoints += point.locked() ? 1 : 0;
  }

  double length() {
    return end - start;
  }

  /** Returns the mean C/N0 in dB-Hz. It is taken of powers, or a gap would outweigh the rest. */
  double cn0() {
    return 10 * Math.log10(cn0Sum / points);
  }

  double lockedShare() {
    return (double) lockedPoints / points;
  }
}
