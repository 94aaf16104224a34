package org.phasetrack.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Slot;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.follow.RetuneWatch;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.stream.Message.Port;

/** Asks the radio or a demodulator to follow slot 0's carrier, and sees when the radio obeys. */
final class Steering {
  /** The carrier is looked at this often, in seconds of the stream. */
  private static final double PERIOD = 0.1;

  /** The radio's default dead band, as a share of the span. Each retune costs a slip. */
  private static final double USUAL_SHARE = 0.05;

  /** The seconds within which a retune should show. A dongle's buffers hold up to two. */
  private static final double PATIENCE = 4;

  /** A slow stream gets at least so many samples for that. */
  private static final long LEAST_PATIENCE = 4096;

  /** A retune of under so many error bars would be noise. */
  private static final double LEAST_STEP = 10;

  /**
   * A retune that the radio has made with no tag.
   *
   * @param seen whether the carrier was seen to move just now
   */
  record Retune(double tuning, boolean seen) {}

  private final Tracker tracker;
  private final Timebase timebase;
  private final List<Port> ports;
  private final Consumer<Message> sink;
  private final Consumer<String> warnings;
  private final float[] iq = new float[2 * Planar.BATCH];
  private long nextLook;
  private double shifted = Double.NaN;
  private boolean warnedUnknown;
  private boolean warnedStayed;

  /** Null unless the radio is about to be, or has been, asked for {@link #target}. */
  private RetuneWatch watch;

  private double target;

  Steering(
      Tracker tracker,
      Timebase timebase,
      List<Port> ports,
      Consumer<Message> sink,
      Consumer<String> warnings) {
    this.tracker = tracker;
    this.timebase = timebase;
    this.ports = ports;
    this.sink = sink;
    this.warnings = warnings;
  }

  /** Returns how many samples may pass before {@link #follow} must be called: at least 1. */
  long samplesLeft() {
    long left = Math.max(1, nextLook - tracker.position());
    return watch == null ? left : Math.min(left, watch.capacity());
  }

  /** Says that the tuning has changed in some other way. */
  void retuned() {
    watch = null;
    // The outputs still describe the old tuning for as long as their delay.
    nextLook = tracker.position() + (long) Math.ceil(tracker.frequencyDelay()) + 1;
  }

  /** Takes the samples that the tracker has just had, which end at the buffer's position. */
  Optional<Retune> follow(ByteBuffer samples, int count) {
    Optional<Retune> retune = watch == null ? Optional.empty() : watch(samples, count);
    if (retune.isEmpty() && tracker.position() >= nextLook) {
      nextLook = tracker.position() + (long) Math.ceil(PERIOD * tracker.settings().sampleRate());
      if (tracker.present()) {
        look(tracker.slots().get(0), tracker.settings());
      }
    }
    return retune;
  }

  private void look(Slot slot, Settings settings) {
    double rate = settings.sampleRate();
    double now = slot.frequency() + slot.rate() * tracker.frequencyDelay() / rate;
    double given = settings.deadBand();
    if (ports.contains(Port.SHIFT) && !(Math.abs(now - shifted) <= (given >= 0 ? given : 0))) {
      shifted = now;
      PmtWriter out = new PmtWriter().key("freq").real(now);
      sink.accept(new Message(Port.SHIFT, out.key("inc").real(-Turns.RADIANS * now / rate).nil()));
    }
    if (!ports.contains(Port.TUNE) || watch != null) {
      return;
    }
    if (Double.isNaN(timebase.tuning())) {
      if (!warnedUnknown) {
        warnings.accept(
            "The tune port sends nothing, as the radio's frequency is not known. Set tuning to it.");
      }
      warnedUnknown = true;
      return;
    }
    double band = given >= 0 ? given : USUAL_SHARE * (settings.span() > 0 ? settings.span() : rate);
    double off = now - settings.center();
    // Some drivers drop a fraction of a hertz, and then the tuning would be wrong by it.
    target = Math.rint(timebase.tuning() + off);
    double step = target - timebase.tuning();
    if (Math.abs(off) > Math.max(band, LEAST_STEP * slot.frequencyError()) && step != 0) {
      long patience = Math.max(LEAST_PATIENCE, (long) (PATIENCE * rate));
      watch =
          new RetuneWatch(
              now / rate, slot.rate() / rate / rate, step / rate, slot.exponent(), patience);
    }
  }

  private Optional<Retune> watch(ByteBuffer samples, int count) {
    int bytes = 2 * Float.BYTES * count;
    ByteBuffer latest = samples.slice(samples.position() - bytes, bytes);
    latest.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(iq, 0, 2 * count);
    boolean unasked = watch.state() == RetuneWatch.State.MEASURING;
    watch.add(iq, count);
    RetuneWatch.State state = watch.state();
    if (unasked && state == RetuneWatch.State.WATCHING) {
      sink.accept(new Message(Port.TUNE, new PmtWriter().key("freq").real(target).nil()));
    } else if (unasked && state == RetuneWatch.State.UNSEEN) {
      // A carrier that is faded or keyed off just now is tried again at the next look.
      watch = null;
    } else if (state == RetuneWatch.State.STAYED) {
      if (!warnedStayed) {
        warnings.accept(
            "The carrier did not move when the tune port asked the radio to. Connect that port to"
                + " the source's command port. For a demodulator, use the shift port.");
      }
      warnedStayed = true;
      watch = null;
    } else if (state == RetuneWatch.State.MOVED || state == RetuneWatch.State.UNSEEN) {
      return Optional.of(new Retune(target, state == RetuneWatch.State.MOVED));
    }
    return Optional.empty();
  }
}
