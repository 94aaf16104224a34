package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.TrackState.Mode;

/**
 * {@code method=auto} for a carrier: it tracks, coasts through dropouts, and waits to be offered a
 * carrier again.
 *
 * <p>When the {@link CarrierLoop} finds that the carrier has dropped out, the track goes back to
 * where the doubt began, and coasts from there. If the carrier shows again in phase within the
 * {@link CoastLimit}, the count of turns is kept. Every other way back into lock is marked as a
 * slip.
 */
public final class CarrierEngine {
  /** A seed is given up after the time of four searches: 8 timescales, and two least windows. */
  private static final double SEED_TIMESCALES = 8;

  private static final double SEED_SAMPLES = 64;

  private final LockFlag flag;
  private final Dropout dropout = new Dropout();
  private final double timescale;
  private final CarrierLoop loop;
  private Mode mode = Mode.SEARCHING;

  /** How many times it has lost the carrier, or been reset. A search must start anew at each. */
  private long losses;

  public CarrierEngine(LockPlan plan, TrackSink sink) {
    flag = new LockFlag(sink);
    timescale = plan.timescale();
    loop = new CarrierLoop(plan, sink, flag);
  }

  /** The greatest noise density, over a carrier's power, at which a lock is taken. */
  public double densestNoise() {
    return loop.densestNoise();
  }

  /**
   * Takes samples up to the end of a chunk, and returns how many. Unless it was locked, offer it
   * any carrier that a search has found in them, and then call {@link #endCoasting}.
   */
  public int take(Planar samples, int at, int most) {
    return mode == Mode.TRACKING
        ? track(samples, at, most)
        : loop.coast(samples, at, most, mode != Mode.SEARCHING);
  }

  /** Locks on a carrier that a search has found, if it can be held. Returns whether it has. */
  public boolean offer(Sighting found) {
    if (mode == Mode.TRACKING || !loop.adopt(found)) {
      return false;
    }
    if (mode == Mode.COASTING) {
      loop.loseCount();
    }
    enter(Mode.TRACKING);
    return true;
  }

  /** Ends a coasted chunk if that is due, and locks again if it shows the carrier. */
  public void endCoasting() {
    if (loop.endCoastedChunk() && mode != Mode.SEARCHING) {
      if (mode == Mode.COASTING && loop.seesOtherSignal()) {
        loop.loseCount();
      }
      switch (loop.listen(dropout)) {
        case RETURNED -> enter(Mode.TRACKING);
        case LOST -> giveUp();
        case WAITING -> {}
      }
    }
  }

  /** Lets samples go by unused, and writes what is expected. */
  public void hold(int count) {
    loop.hold(count);
  }

  public void reset() {
    flag.reset();
    loop.reset();
    losses++;
    enter(Mode.SEARCHING);
  }

  /** After {@link #reset}, expects a carrier to follow a polynomial, in any phase. */
  public void seed(Polynomial expected) {
    loop.seed(expected);
    dropout.begin(0, SEED_TIMESCALES * timescale + SEED_SAMPLES, true);
    enter(Mode.SEEDED);
  }

  /** Returns the samples that must pass before a filter of another timescale can keep the lock. */
  public long samplesBefore(double nextTimescale) {
    return flag.locked() ? loop.samplesBefore(nextTimescale) : 0;
  }

  public TrackState state() {
    return new TrackState(
        loop.phase(),
        loop.level(),
        mode,
        flag.countLost(),
        dropout.elapsed() + loop.samplesIntoChunk(),
        dropout.limit());
  }

  /** Carries on from another engine's next sample. */
  public void restore(TrackState state) {
    flag.restore(state.mode() == Mode.TRACKING, state.countLost());
    loop.restore(state);
    dropout.begin(state.waited(), state.waitLimit(), state.mode() == Mode.SEEDED);
    enter(state.mode());
  }

  /** Sets the middle of the band, in cycles per sample. */
  public void setCenter(double frequency) {
    loop.setCenter(frequency);
  }

  /** Says that the phase may step after so many samples. If it does, that is marked as a slip. */
  public void doubtPhase(long samples) {
    if (flag.locked()) {
      loop.doubtPhase(samples);
    }
  }

  public double delay(int differences) {
    return loop.delay(differences);
  }

  public boolean locked() {
    return flag.locked();
  }

  /** Returns the quality as it is now. */
  public Quality quality() {
    return new Quality.Fixed(
        flag.locked(), flag.present(), flag.snr(), flag.density(), flag.frequencyError());
  }

  public long losses() {
    return losses;
  }

  /** Copies out the phase that is expected from the next sample, whole turns and all. */
  public Polynomial expected(Polynomial into) {
    return loop.expected(into);
  }

  /** Returns the samples taken. */
  private int track(Planar samples, int at, int most) {
    int count = loop.track(samples, at, most);
    CarrierLoop.Outcome outcome = loop.judge();
    if (outcome != CarrierLoop.Outcome.HELD) {
      flag.set(false);
      losses++;
      if (outcome == CarrierLoop.Outcome.DROPPED_OUT && loop.rollBack(dropout)) {
        enter(Mode.COASTING);
      } else {
        giveUp();
      }
    }
    return count;
  }

  private void giveUp() {
    if (mode != Mode.SEEDED) {
      loop.loseCount();
    }
    loop.holdFrequency();
    enter(Mode.SEARCHING);
  }

  private void enter(Mode next) {
    mode = next;
    if (next == Mode.TRACKING) {
      flag.set(true);
      loop.startTracking();
    } else {
      loop.startCoasting(next != Mode.SEARCHING);
    }
  }
}
