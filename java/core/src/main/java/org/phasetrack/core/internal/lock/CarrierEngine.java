package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * {@code method=auto} for a carrier: searches, tracks, coasts through dropouts, and searches again.
 *
 * <p>When the {@link CarrierLoop} finds that the carrier has dropped out, the track goes back to
 * where the doubt began, and coasts from there. If the carrier shows again in phase within the
 * {@link CoastLimit}, the count of turns is kept. Every other way back into lock is marked as a
 * slip.
 */
public final class CarrierEngine implements Engine {
  private enum Mode {
    SEARCHING,
    TRACKING,
    COASTING,
    /** Coasting from the user's seed, or from a guess after a gap; any phase will do. */
    SEEDED
  }

  /** A seed is given up after the time of four searches: 8 timescales, and two least windows. */
  private static final double SEED_TIMESCALES = 8;

  private static final double SEED_SAMPLES = 64;

  private final TrackSink sink;
  private final LockFlag flag;
  private final Dropout dropout = new Dropout();
  private double timescale;
  private CarrierLoop loop;
  private Acquisition acquisition;
  private Mode mode = Mode.SEARCHING;

  public CarrierEngine(LockPlan plan, TrackSink sink) {
    this.sink = sink;
    flag = new LockFlag(sink);
    timescale = plan.timescale();
    loop = new CarrierLoop(plan, sink, flag);
    acquisition = new Acquisition(plan, loop.densestNoise());
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    for (int done = 0; done < count; ) {
      done +=
          mode == Mode.TRACKING
              ? track(samples, done, count - done)
              : coastAndSearch(samples, unraised, done, count - done);
    }
  }

  @Override
  public void hold(int count) {
    loop.hold(count);
  }

  @Override
  public void reset() {
    flag.reset();
    loop.reset();
    acquisition.clear();
    enter(Mode.SEARCHING);
  }

  @Override
  public void seed(Polynomial expected, boolean phaseKnown) {
    loop.seed(expected);
    dropout.begin(0, SEED_TIMESCALES * timescale + SEED_SAMPLES, true);
    enter(Mode.SEEDED);
  }

  @Override
  public Retuning prepare(LockPlan next) {
    CarrierLoop nextLoop = new CarrierLoop(next, sink, flag);
    Acquisition nextAcquisition = new Acquisition(next, nextLoop.densestNoise());
    return new Retuning(
        flag.locked() ? loop.samplesBefore(next.timescale()) : 0,
        () -> {
          nextLoop.restore(loop.state());
          dropout.skip(loop.samplesIntoChunk());
          timescale = next.timescale();
          loop = nextLoop;
          acquisition = nextAcquisition;
          enter(mode);
        });
  }

  @Override
  public double delay(int differences) {
    return loop.delay(differences);
  }

  @Override
  public boolean locked() {
    return flag.locked();
  }

  @Override
  public Polynomial expected(Polynomial into) {
    return loop.expected(into);
  }

  /** Returns the samples taken. */
  private int track(Planar samples, int at, int most) {
    int count = loop.track(samples, at, most);
    CarrierLoop.Outcome outcome = loop.judge();
    if (outcome != CarrierLoop.Outcome.HELD) {
      flag.set(false);
      acquisition.clear();
      if (outcome == CarrierLoop.Outcome.DROPPED_OUT && loop.rollBack(dropout)) {
        enter(Mode.COASTING);
      } else {
        giveUp();
      }
    }
    return count;
  }

  /** Coasts, while it searches and perhaps listens for the carrier. Returns the samples taken. */
  private int coastAndSearch(Planar samples, Planar unraised, int at, int most) {
    int count =
        loop.coast(samples, at, Math.min(most, acquisition.remaining()), mode != Mode.SEARCHING);
    if (acquisition.add(samples, unraised, at, count) && loop.adopt(acquisition)) {
      if (mode == Mode.COASTING) {
        loop.loseCount();
      }
      enter(Mode.TRACKING);
    } else if (loop.endCoastedChunk() && mode != Mode.SEARCHING) {
      if (mode == Mode.COASTING && loop.seesOtherSignal()) {
        loop.loseCount();
      }
      switch (loop.listen(dropout)) {
        case RETURNED -> enter(Mode.TRACKING);
        case LOST -> giveUp();
        case WAITING -> {}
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
