package org.phasetrack.bridge;

import org.phasetrack.core.Tracker;

/** A channel's status message, and when one is due. */
final class Status {
  private static final int PERIOD_MILLIS = 100;

  private final Batch batch;
  private final long earlierSamples;
  private final long earlierGaps;
  private Deadline due = Deadline.in(0);
  private long reportedPosition;
  private long reportedGaps;

  /** The counts start from those given, for a stream that another process began. */
  Status(Batch batch, long earlierSamples, long earlierGaps) {
    this.batch = batch;
    this.earlierSamples = earlierSamples;
    this.earlierGaps = earlierGaps;
  }

  /** Returns true after an event or a gap, and otherwise at intervals while samples flow. */
  boolean takeDue() {
    long position = batch.channel().tracker().position();
    long gaps = batch.channel().gaps();
    if (position == reportedPosition
        || !(batch.takeEventful() || gaps != reportedGaps || due.passed())) {
      return false;
    }
    due = Deadline.in(PERIOD_MILLIS);
    reportedPosition = position;
    reportedGaps = gaps;
    return true;
  }

  /** Writes the message: one dict. */
  PmtWriter writeTo(PmtWriter out) {
    Tracker tracker = batch.channel().tracker();
    out.key("locked").bool(tracker.locked());
    out.key("snr").real(tracker.snr());
    out.key("frequency").real(tracker.frequency());
    out.key("samples").uint64(earlierSamples + tracker.position());
    return out.key("gaps").uint64(earlierGaps + batch.channel().gaps()).nil();
  }
}
