package org.phasetrack.stream;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.text.Utc;

/** A channel's status message, and when one is due. */
public final class Status {
  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final List<Long> PRESENT = List.of(1L);

  private final Channel channel;
  private long due = System.nanoTime();
  private long reportedSamples;
  private long reportedNews;
  private List<Long> reportedHeld;

  public Status(Channel channel) {
    this.channel = channel;
    reportedSamples = channel.samples();
    reportedNews = news();
    reportedHeld = held();
  }

  /**
   * Returns true after an event, a gap, or a carrier's coming or going, and otherwise at intervals
   * while samples flow.
   */
  public boolean takeDue() {
    long now = System.nanoTime();
    List<Long> held = held();
    boolean same = news() == reportedNews && held.equals(reportedHeld);
    if (channel.samples() == reportedSamples || (same && now - due < 0)) {
      return false;
    }
    due = now + PERIOD_NANOS;
    reportedSamples = channel.samples();
    reportedNews = news();
    reportedHeld = held;
    return true;
  }

  /** Writes the message: one dict. It describes slot 0, and if there are more it lists them all. */
  public PmtWriter writeTo(PmtWriter out) {
    return write(out, channel.reading(), channel);
  }

  /** Writes the message for a reading that a channel has just given. */
  static PmtWriter write(PmtWriter out, Reading reading, Channel channel) {
    Moment moment = reading.moment();
    List<Slot> slots = reading.slots();
    SlotStatus first = new SlotStatus(slots.get(0), moment);
    first.write(out, "locked", "snr", "frequency");
    out.key("samples").uint64(channel.samples());
    out.key("gaps").uint64(channel.gaps());
    first.write(out, "present", "cn0", "frequency_error", "rate", "bandwidth", "exponent");
    first.write(out, "carrier", "phase", "segment", "rf", "residual");
    Tracker tracker = channel.tracker();
    out.key("delay").real(tracker.frequencyDelay() / tracker.settings().sampleRate());
    out.key("time").real(moment.seconds());
    if (!Double.isNaN(moment.tuning())) {
      out.key("tuning").real(moment.tuning());
    }
    if (moment.utc().isPresent()) {
      out.key("utc").real(Utc.between(Instant.EPOCH, moment.utc().get()));
      out.key("clock").symbol(moment.clock());
    }
    if (slots.size() > 1) {
      out.key("slots").vector(slots.size());
      slots.forEach(slot -> new SlotStatus(slot, moment).writeAll(out));
    }
    return out.nil();
  }

  /** Returns the message as it is now. */
  public Message message() {
    return new Message(Message.Port.STATUS, writeTo(new PmtWriter()));
  }

  /** What each slot holds. This runs for every buffer, so a lone slot is not read in full. */
  private List<Long> held() {
    Tracker tracker = channel.tracker();
    return tracker.settings().carriers() == 1
        ? (tracker.present() ? PRESENT : List.of())
        : tracker.slots().stream().map(Slot::carrier).toList();
  }

  private long news() {
    return channel.events() + channel.gaps();
  }
}
