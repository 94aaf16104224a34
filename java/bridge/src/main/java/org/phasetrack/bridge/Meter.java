package org.phasetrack.bridge;

import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.phasetrack.bridge.wire.Deadline;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.stream.Channel;

/** Writes a channel's periodic status line. */
final class Meter {
  private final Channel channel;
  private final long periodMillis;
  private final Log log;
  private Deadline due;
  private long lastTime = System.nanoTime();
  private long lastPosition;
  private long lostSamples;
  private long badMessages;

  /** A period of 0 gives no lines. */
  Meter(Channel channel, long periodMillis, Log log) {
    this.channel = channel;
    this.periodMillis = periodMillis;
    this.log = log;
  }

  void countLost(long samples) {
    lostSamples += samples;
  }

  void countBadMessage() {
    badMessages++;
  }

  /** Writes the line if it is due. It says what is awaited when no samples have flowed. */
  void tick(Supplier<String> awaited) {
    if (periodMillis == 0 || (due != null && !due.passed())) {
      return;
    }
    long now = System.nanoTime();
    long position = channel.tracker().position();
    if (due != null) {
      double rate = (position - lastPosition) * 1e9 / (now - lastTime);
      log.say((rate == 0 ? "Waiting for " + awaited.get() : flow(rate)) + "; " + totals());
    }
    due = Deadline.in(periodMillis);
    lastTime = now;
    lastPosition = position;
  }

  String totals() {
    return String.format(
        Locale.ROOT,
        "samples %d, gaps %d (%d samples lost), bad messages %d",
        channel.tracker().position(),
        channel.gaps(),
        lostSamples,
        badMessages);
  }

  private String flow(double rate) {
    Tracker tracker = channel.tracker();
    return String.format(
        Locale.ROOT,
        "%.1f %s, %s",
        rate < 1e6 ? rate / 1e3 : rate / 1e6,
        rate < 1e6 ? "kS/s" : "MS/s",
        tracker.settings().carriers() == 1 ? carrier(tracker) : crowd(tracker.slots()));
  }

  private static String crowd(List<Slot> slots) {
    return String.format(
        Locale.ROOT,
        "%d of %d carriers present, %d locked",
        slots.stream().filter(Slot::present).count(),
        slots.size(),
        slots.stream().filter(Slot::locked).count());
  }

  private static String carrier(Tracker tracker) {
    return String.format(
        Locale.ROOT,
        "%s, %.3f Hz, SNR %.1f dB%s",
        tracker.locked() ? "locked" : tracker.present() ? "present" : "unlocked",
        tracker.frequency(),
        tracker.snr(),
        chosen(tracker));
  }

  /** Says what an automatic tracker has chosen, so that the operator can fix it by hand. */
  private static String chosen(Tracker tracker) {
    return tracker.settings().isAutomatic() && tracker.present()
        ? String.format(
            Locale.ROOT,
            ", bandwidth %.3f Hz, exponent %d",
            tracker.bandwidth(),
            tracker.exponent())
        : "";
  }
}
