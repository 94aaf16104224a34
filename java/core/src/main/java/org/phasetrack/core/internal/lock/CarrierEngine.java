package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.find.Search;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.TrackState.Mode;

/**
 * {@code method=auto} for a carrier: it tracks, coasts through dropouts, and waits to be offered a
 * carrier again.
 *
 * <p>When the {@link CarrierLoop} finds that the carrier has dropped out, the track goes back to
 * where the doubt began, and coasts from there. If the carrier shows again in phase within the
 * {@link CoastLimit}, the count of turns is kept.
 *
 * <p>After that a {@link GapFollower} takes over, and steers the track while it sees the carrier.
 * Once its phase is sure the engine coasts on that, and so locks by its own test. The count is kept
 * if the follower has kept it. Every other way back into lock is marked as a slip.
 */
public final class CarrierEngine {
  /** A seed is given up after the time of four searches: 8 timescales, and two least windows. */
  private static final double SEED_TIMESCALES = 8;

  private static final double SEED_SAMPLES = 64;

  /** A line is worth following once it has been locked for so long: a second search's window. */
  private static final double PROVEN_TIMESCALES = 2;

  private final LockFlag flag;
  private final Dropout dropout = new Dropout();
  private final double timescale;
  private final CarrierLoop loop;
  private final GapFollower gaps;
  private final double oversampling;
  private final Polynomial scratch = new Polynomial();

  /** The samples in this mode so far. */
  private long age;

  /** The samples for which it has been locked, since it last went long without a carrier. */
  private long held;

  private Mode mode = Mode.SEARCHING;

  /** How many times it has lost the carrier, or been reset. A search must start anew at each. */
  private long losses;

  public CarrierEngine(LockPlan plan, TrackSink sink) {
    flag = new LockFlag(sink);
    timescale = plan.timescale();
    loop = new CarrierLoop(plan, sink, flag);
    gaps = new GapFollower(plan);
    oversampling = plan.oversampling();
  }

  /** The greatest noise density, over a carrier's power, at which a lock is taken. */
  public double densestNoise() {
    return loop.densestNoise();
  }

  /**
   * Takes samples up to the end of a chunk, and returns how many. Then have it {@link #consider}
   * what a search has found in them. If it was not locked and has not moved, call {@link
   * #endCoasting}.
   */
  public int take(Planar samples, int at, int most) {
    if (gaps.untilReading() == 0) {
      readFollower();
    }
    int length = (int) Math.min(most, gaps.untilReading());
    boolean tracking = mode == Mode.TRACKING;
    int count =
        tracking
            ? loop.track(samples, at, length)
            : loop.coast(samples, at, length, mode != Mode.SEARCHING);
    gaps.add(samples, at, count);
    age += count;
    if (tracking) {
      judge();
    }
    return count;
  }

  /** Acts on a selector's verdict, and returns whether the track has moved to its line. */
  public boolean consider(LineSelector.Verdict verdict, Sighting found) {
    return switch (verdict) {
      case NOTHING -> false;
      case OFFER -> offer(found) || follow(found);
      case FOLLOW -> follow(found);
      case MOVE -> move(found);
    };
  }

  /** Whether it has no carrier, not even one that is too weak to lock on. */
  boolean isIdle() {
    return mode == Mode.SEARCHING && !gaps.isBusy();
  }

  double amplitude() {
    return loop.amplitude();
  }

  /** Locks on a carrier that a search has found, if it can be held. Returns whether it has. */
  private boolean offer(Sighting found) {
    if (mode == Mode.TRACKING || !loop.adopt(found)) {
      return false;
    }
    if (mode == Mode.COASTING) {
      loop.loseCount();
    }
    enter(Mode.TRACKING);
    return true;
  }

  /** Lets go of the carrier for another, if that can be held. Returns whether it has. */
  private boolean move(Sighting found) {
    if (!loop.adopt(found)) {
      return false;
    }
    flag.set(false);
    loop.loseCount();
    gaps.stop();
    enter(Mode.TRACKING);
    return true;
  }

  /** Starts the follower on a line, unless it has one. Returns whether it has started. */
  private boolean follow(Sighting found) {
    double phase = loop.expected(scratch).c0;
    found.carrier(scratch).c0 = phase;
    if (!isIdle() || !loop.steer(scratch)) {
      return false;
    }
    double coherent = Math.max(timescale, Search.LEAST_ENERGY * found.density());
    gaps.start(scratch, found.amplitude(), found.density(), coherent);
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
        case WAITING -> publishCoasting();
      }
    }
  }

  /** Lets samples go by unused, and writes what is expected. */
  public void hold(int count) {
    gaps.stop();
    loop.hold(count);
  }

  public void reset() {
    flag.reset();
    loop.reset();
    gaps.stop();
    losses++;
    enter(Mode.SEARCHING);
    held = 0;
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

  private void judge() {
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
  }

  private void giveUp() {
    if (mode != Mode.SEEDED) {
      loop.loseCount();
      if (!gaps.isRunning()
          && (double) (mode == Mode.TRACKING ? held + age : held) > PROVEN_TIMESCALES * timescale) {
        startFollower();
      }
    }
    loop.holdFrequency();
    enter(Mode.SEARCHING);
    steer();
  }

  private void startFollower() {
    gaps.start(loop.expected(scratch), loop.amplitude(), loop.density(), timescale);
  }

  private void readFollower() {
    gaps.read(loop.delay(0));
    if (mode == Mode.TRACKING) {
      if ((double) age > GapFollower.PATIENCE * timescale) {
        gaps.stop();
      } else if (gaps.isRunning()) {
        gaps.link(loop.expected(scratch).c0);
      }
    } else if (mode == Mode.SEARCHING) {
      steer();
      if (gaps.isSure((double) age) && gaps.meanDensity() < densestNoise()) {
        listenOnFollower();
      }
    }
  }

  /** Makes the delayed outputs the follower's track, or holds the frequency once it has none. */
  private void steer() {
    boolean followed =
        gaps.isPresent() && loop.steer(gaps.delayed(loop.expected(scratch).c0, scratch));
    if (followed) {
      flag.setLevel(oversampling / gaps.density(), gaps.density(), gaps.frequencyError());
    } else if (flag.present()) {
      loop.holdFrequency();
      flag.setLevel(0, 0, 0);
    }
    flag.setFollowed(followed);
  }

  /** Coasts on the follower's phase for a timescale, in which a carrier that can be held shows. */
  private void listenOnFollower() {
    if (loop.steer(gaps.latest(loop.expected(scratch).c0, scratch))) {
      if (gaps.keepsCount()) {
        flag.keepCount();
      }
      dropout.begin(0, timescale, false);
      enter(Mode.COASTING);
    }
  }

  /** The rate is about as unsure as the frequency over a timescale, so the error grows by that. */
  private void publishCoasting() {
    boolean coasting = mode == Mode.COASTING;
    flag.setFollowed(coasting);
    double growth = 1 + 2 * dropout.elapsed() / timescale;
    flag.setLevel(0, 0, coasting ? growth * loop.frequencyError() : 0);
  }

  private void enter(Mode next) {
    if (mode == Mode.TRACKING) {
      held += age;
    } else if ((double) age > GapFollower.PATIENCE * timescale) {
      held = 0;
    }
    mode = next;
    age = 0;
    if (next == Mode.TRACKING) {
      if (flag.countLost()) {
        gaps.unlink();
      }
      // A carrier that has been away may go again, and the follower must know it by then.
      if (gaps.isRunning() && !gaps.isOn(loop.expected(scratch).c1)) {
        startFollower();
      }
      flag.set(true);
      loop.startTracking();
    } else {
      loop.startCoasting(next != Mode.SEARCHING);
      publishCoasting();
    }
  }
}
