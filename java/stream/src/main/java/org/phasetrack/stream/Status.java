package org.phasetrack.stream;

import java.util.concurrent.TimeUnit;
import org.phasetrack.core.Tracker;

/** A channel's status message, and when one is due. */
public final class Status {
  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Channel channel;
  private long due = System.nanoTime();
  private long reportedSamples;
  private long reportedNews;

  public Status(Channel channel) {
    this.channel = channel;
    reportedSamples = channel.samples();
    reportedNews = news();
  }

  /** Returns true after an event or a gap, and otherwise at intervals while samples flow. */
  public boolean takeDue() {
    long now = System.nanoTime();
    if (channel.samples() == reportedSamples || (news() == reportedNews && now - due < 0)) {
      return false;
    }
    due = now + PERIOD_NANOS;
    reportedSamples = channel.samples();
    reportedNews = news();
    return true;
  }

  /** Writes the message: one dict. */
  public PmtWriter writeTo(PmtWriter out) {
    Tracker tracker = channel.tracker();
    out.key("locked").bool(tracker.locked());
    out.key("snr").real(tracker.snr());
    out.key("frequency").real(tracker.frequency());
    out.key("samples").uint64(channel.samples());
    return out.key("gaps").uint64(channel.gaps()).nil();
  }

  private long news() {
    return channel.events() + channel.gaps();
  }
}
