package org.phasetrack.core.internal.lock;

import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Runs a {@link Follower} on an engine's own samples, for a carrier that is too weak or too broken
 * for the engine to hold. It also knows whether the follower's count of turns is still the
 * engine's. Instants are counted from the follower's first sample.
 */
final class GapFollower {
  /** The follower is read so many times in a timescale, as often as a coasting engine listens. */
  private static final double READINGS = 8;

  /** The fewest samples between two readings, and in a block: the follower's own least. */
  private static final int LEAST_INTERVAL = 8;

  /** A carrier is given up after so many timescales away: four times the longest coast. */
  static final double PATIENCE = 32;

  /** Or after so many of its own longest gaps, if that is longer. */
  private static final double PATIENCE_IN_GAPS = 4;

  /** Two phases within this many turns agree on the count. */
  private static final double AGREEMENT = 0.25;

  /** In bandwidths. Twice this is as far off as a frequency can be and still be in the filter. */
  private static final double GREATEST_ERROR = 0.5;

  private final double timescale;
  private final int interval;
  private final DoubleUnaryOperator shape;
  private final float[] interleaved = new float[2 * Planar.BATCH];
  private final Planar batch = new Planar(Planar.BATCH);
  private final Polynomial scratch = new Polynomial();
  private final Consumer<Knot> reader = this::takeKnot;

  /** Null while it is idle. */
  private Follower follower;

  private Knot knot;
  private long position;
  private long nextReading;

  /** The whole cycles per sample that the follower's frequency leaves out. */
  private double alias;

  /** The engine's turns less the follower's, and whether that has held since it was seen. */
  private double offset;

  private boolean counting;

  GapFollower(LockPlan plan) {
    timescale = plan.timescale();
    interval = (int) Math.max(LEAST_INTERVAL, timescale / READINGS);
    int factor = plan.reduction().factor();
    double edge = 0.5 / plan.oversampling();
    shape = factor > 1 ? f -> plan.reduction().gain(f / factor) : f -> f <= edge ? 1 : 0;
  }

  boolean isRunning() {
    return follower != null;
  }

  void stop() {
    follower = null;
  }

  /**
   * Starts on a carrier, from the next sample.
   *
   * @param density of the noise, over the carrier's power
   * @param coherent the samples over which its phase was measured
   */
  void start(Polynomial carrier, double amplitude, double density, double coherent) {
    alias = Turns.nearest(carrier.c1);
    double power = amplitude * amplitude;
    // A carrier that kept its phase for so long is known to a fraction of a turn in that time.
    Onset onset =
        new Onset(
            0,
            carrier.c1 - alias,
            AGREEMENT / coherent,
            2 * carrier.c2,
            AGREEMENT / (coherent * coherent),
            power,
            density * power,
            coherent);
    follower = new Follower(onset, interval, 1, shape, Follower.LIVE_DEPTH);
    knot = Knot.absent(0);
    position = 0;
    nextReading = interval;
    counting = false;
  }

  /** The samples until {@link #read} is due. */
  long untilReading() {
    return follower == null ? Long.MAX_VALUE : nextReading - position;
  }

  void add(Planar samples, int at, int count) {
    for (int done = 0; follower != null && done < count; done += Planar.BATCH) {
      int length = Math.min(Planar.BATCH, count - done);
      samples.copy(at + done, batch, 0, length);
      batch.join(length, interleaved, 0);
      follower.process(interleaved, 0, length);
      position += length;
    }
  }

  /** Reads the track as it was a delay ago, or stops if the carrier has gone. */
  void read(double delay) {
    nextReading = position + interval;
    follower.writeKnots((double) position - Math.max(0, delay), reader);
    double absence = follower.isConfirmed() ? follower.absence() : (double) position;
    if (absence > Math.max(PATIENCE * timescale, PATIENCE_IN_GAPS * follower.hang())
        || !Double.isFinite(knot.phase() + knot.frequency() + knot.rate() + knot.error())) {
      stop();
    }
  }

  /** Whether the carrier was there at the instant last read, at a frequency worth using. */
  boolean isPresent() {
    return follower != null && knot.present() && knot.error() * timescale < GREATEST_ERROR;
  }

  /** Whether it has yet to confirm its carrier or to rule it out, or has it now. */
  boolean isBusy() {
    return follower != null
        && (follower.isPresent() || (double) position < PATIENCE / 4 * timescale);
  }

  /** Whether the phase was sure at the instant last read, and that is less than an age ago. */
  boolean isSure(double age) {
    return follower != null && knot.locked() && (double) position - knot.time() < age;
  }

  /** Whether its count of turns has been unbroken since it was the engine's. */
  boolean keepsCount() {
    return follower != null && counting;
  }

  /** The noise density over the carrier's power, at the instant last read. */
  double density() {
    return knot.density();
  }

  /** The same, averaged over a long time. */
  double meanDensity() {
    return follower.density();
  }

  double frequencyError() {
    return knot.error();
  }

  /** Returns whether it has confirmed a carrier within a bandwidth of this one. */
  boolean isOn(double frequency) {
    return follower != null
        && follower.isConfirmed()
        && Math.abs(follower.expected((double) position, scratch).c1 + alias - frequency)
                * timescale
            < 1;
  }

  /** Takes the phase that a locked engine expects from the next sample, and shares its count. */
  void link(double phase) {
    double difference = phase - addAlias(follower.expected((double) position, scratch)).c0;
    if (knot.locked() && Math.abs(Turns.wrap(difference)) < AGREEMENT) {
      offset = Turns.nearest(difference);
      counting = true;
    }
  }

  /** Says that the engine's count has broken. */
  void unlink() {
    counting = false;
  }

  /** Copies out the track last read, carried on to the next sample. */
  Polynomial delayed(double held, Polynomial into) {
    into.set((double) knot.turns() + knot.phase(), knot.frequency(), knot.rate() / 2, 0, 0);
    return count(addAlias(into.shift((double) position - knot.time())), held);
  }

  /** Copies out the best guess at the phase from the next sample. */
  Polynomial latest(double held, Polynomial into) {
    return count(addAlias(follower.expected((double) position, into)), held);
  }

  private Polynomial addAlias(Polynomial phase) {
    phase.c0 += alias * (double) position;
    phase.c1 += alias;
    return phase;
  }

  /** Gives a phase the engine's count of turns, or failing that those of the phase it holds. */
  private Polynomial count(Polynomial phase, double held) {
    phase.c0 += counting ? offset : Turns.nearest(held - phase.c0);
    return phase;
  }

  private void takeKnot(Knot next) {
    counting &= !next.slipped();
    knot = next;
  }
}
