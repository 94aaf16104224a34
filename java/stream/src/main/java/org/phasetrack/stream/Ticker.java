package org.phasetrack.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.text.Utc;

/**
 * Reads a tracker whenever its outputs describe a multiple of an interval of UTC. No multiple is
 * read twice, even if the clock steps back, and those that fall in a gap are left out.
 */
public final class Ticker {
  private static final long NANOS = 1_000_000_000;

  /** When the clock steps over a multiple, that is still read if it is at most this late, in s. */
  private static final double LATEST = 0.25;

  private final Timebase timebase;
  private final long interval;

  /** The next multiple to read, in nanoseconds since 1970. */
  private long next;

  public Ticker(Timebase timebase, Duration interval) {
    this.timebase = timebase;
    this.interval = interval.toNanos();
  }

  /**
   * Returns how many samples may pass before {@link #read} must be called: at least 1.
   *
   * @param position the timebase's for the tracker's next sample
   */
  public long samplesLeft(Tracker tracker, long position) {
    double described = described(tracker, position);
    double early = (double) timebase.resumed() - described;
    double left = early > 0 ? early : timebase.nextChange(described) - described;
    Optional<Instant> utc = timebase.at(described).utc();
    if (utc.isPresent() && early <= 0) {
      double rate = tracker.settings().sampleRate();
      left = Math.min(left, Math.rint(Utc.between(utc.get(), due(utc.get(), rate)) * rate));
    }
    return Math.max(1, (long) Math.ceil(left));
  }

  /** Returns a reading if one is due, carried over the part of a sample to the exact multiple. */
  public Optional<Reading> read(Tracker tracker, long position) {
    double described = described(tracker, position);
    Moment now = timebase.at(described);
    if (now.utc().isEmpty() || described < (double) timebase.resumed()) {
      return Optional.empty();
    }
    double rate = tracker.settings().sampleRate();
    Instant due = due(now.utc().get(), rate);
    double ahead = Utc.between(now.utc().get(), due);
    if (ahead * rate > 0.5) {
      return Optional.empty();
    }
    next += interval;
    double phaseLag = (tracker.phaseDelay() - tracker.frequencyDelay()) / rate;
    double center = tracker.settings().center();
    List<Slot> slots =
        tracker.slots().stream().map(slot -> carried(slot, ahead, phaseLag, center)).toList();
    return Optional.of(
        new Reading(
            new Moment(
                now.seconds() + ahead,
                Optional.of(due),
                now.clock(),
                now.tuning(),
                timebase.at(described + ahead * rate).guide()),
            slots));
  }

  /** Returns the position that a tracker's latest outputs describe. */
  static double described(Tracker tracker, long position) {
    return (double) (position - 1) - tracker.frequencyDelay();
  }

  /** Returns the next multiple to read, having passed over those that are too long ago. */
  private Instant due(Instant now, double rate) {
    // At first there has been no step, so nothing earlier than the nearest sample is read.
    double late =
        Math.max(0.5 / rate, next == 0 ? 0 : Math.min(LATEST, 0.5e-9 * (double) interval));
    Instant earliest = Utc.plus(now, -late);
    long nanos = earliest.getEpochSecond() * NANOS + earliest.getNano();
    next = Math.max(next, -Math.floorDiv(-nanos, interval) * interval);
    return Instant.ofEpochSecond(0, next);
  }

  private static Slot carried(Slot slot, double seconds, double phaseLag, double center) {
    if (!slot.present()) {
      return slot;
    }
    double span = seconds + phaseLag;
    double mean = slot.frequency() - center + slot.rate() * (seconds - span / 2);
    return new Slot(
        slot.carrier(),
        slot.present(),
        slot.locked(),
        slot.frequency() + slot.rate() * seconds,
        slot.frequencyError(),
        slot.phase() + Turns.RADIANS * mean * span,
        slot.segment(),
        slot.rate(),
        slot.snr(),
        slot.cn0(),
        slot.bandwidth(),
        slot.exponent());
  }
}
