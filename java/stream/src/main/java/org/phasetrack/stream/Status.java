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
  private boolean reportedPresent;

  public Status(Channel channel) {
    this.channel = channel;
    reportedSamples = channel.samples();
    reportedNews = news();
    reportedPresent = channel.tracker().present();
  }

  /**
   * Returns true after an event, a gap or a change of {@code present}, and otherwise at intervals
   * while samples flow.
   */
  public boolean takeDue() {
    long now = System.nanoTime();
    boolean present = channel.tracker().present();
    boolean same = news() == reportedNews && present == reportedPresent;
    if (channel.samples() == reportedSamples || (same && now - due < 0)) {
      return false;
    }
    due = now + PERIOD_NANOS;
    reportedSamples = channel.samples();
    reportedNews = news();
    reportedPresent = present;
    return true;
  }

  /** Writes the message: one dict. */
  public PmtWriter writeTo(PmtWriter out) {
    Tracker tracker = channel.tracker();
    out.key("locked").bool(tracker.locked());
    out.key("snr").real(tracker.snr());
    out.key("frequency").real(tracker.frequency());
    out.key("samples").uint64(channel.samples());
    out.key("gaps").uint64(channel.gaps());
    out.key("present").bool(tracker.present());
    out.key("cn0").real(tracker.cn0());
    out.key("frequency_error").real(tracker.frequencyError());
    out.key("rate").real(tracker.rate());
    out.key("bandwidth").real(tracker.bandwidth());
    return out.key("exponent").uint64(tracker.exponent()).nil();
  }

  private long news() {
    return channel.events() + channel.gaps();
  }
}
