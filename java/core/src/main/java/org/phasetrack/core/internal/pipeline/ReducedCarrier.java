package org.phasetrack.core.internal.pipeline;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.CarrierEngine;
import org.phasetrack.core.internal.lock.LineSelector;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.lock.Sighting;
import org.phasetrack.core.internal.lock.TrackState;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.reduce.Reducer;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Searches for a carrier at the rate of the samples that it is given, but tracks it at a low rate,
 * behind a {@link Reducer} that follows it. An {@link Interpolator} brings the track back up.
 *
 * <p>The steered phase is put back on each reduced sample. So the engine sees the carrier itself,
 * filtered and sampled far below its frequency, and knows nothing of the steering.
 */
final class ReducedCarrier implements CarrierTracker {
  /**
   * The reducer is steered, and the search started or stopped, once in so many of its outputs. That
   * is an eighth of a timescale, and counts samples, so the calls make no difference.
   */
  private static final int ROUND = 16;

  private final int factor;
  private final double reducerDelay;
  private final double oversampling;
  private final double givenOversampling;
  private final double period;
  private final Reducer reducer;
  private final Interpolator interpolator;
  private final CarrierEngine engine;
  private final LineSelector selector;
  private final Sighting sighting = new ReducedSighting();
  private final Planar reduced = new Planar(ROUND);
  private final Planar given = new Planar(Planar.BATCH);
  private final Planar unshifted = new Planar(Planar.BATCH);
  private final float[] turns = new float[Planar.BATCH + Kernels.PAD];
  private final float[] interleaved = new float[2 * Planar.BATCH];
  private final Polynomial scratch = new Polynomial();
  private int leftInRound = ROUND;
  private boolean hasOffset;

  ReducedCarrier(LockPlan plan, TrackSink sink) {
    Reduction reduction = plan.reduction();
    factor = reduction.factor();
    reducerDelay = reduction.delay();
    oversampling = reduction.oversampling();
    givenOversampling = plan.range().oversampling();
    period = plan.beyondNyquist() ? 0 : plan.band();
    reducer = new Reducer(reduction);
    // The SNR is what it would be in the band given, were the noise everywhere as it is here.
    interpolator =
        new Interpolator(factor, reducerDelay, givenOversampling / oversampling / factor, sink);
    engine = new CarrierEngine(plan, interpolator);
    selector = new LineSelector(plan, engine);
  }

  /** Has the reducer take a phase out of the samples, as {@link Reducer#setOffset} does. */
  void setOffset(long nextPhase, long step) {
    reducer.setOffset(nextPhase, step);
    hasOffset = nextPhase != 0 || step != 0;
  }

  /** Takes any number of interleaved samples, which may still hold the offset. */
  void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      int length = take(count - done);
      if (selector.isSearching()) {
        given.split(iq, offset + done, length);
        if (hasOffset) {
          reducer.writeOffset(length, turns);
          given.rotate(0, turns, 0, length, 1, Float.MAX_VALUE, unshifted);
        }
      }
      Planar samples = hasOffset ? unshifted : given;
      advance(iq, offset + done, samples, samples, 0, length);
      done += length;
    }
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    samples.join(count, interleaved, 0);
    for (int done = 0; done < count; ) {
      int length = take(count - done);
      advance(interleaved, done, samples, unraised, done, length);
      done += length;
    }
  }

  @Override
  public void hold(int count) {
    Arrays.fill(interleaved, 0);
    interpolator.owe(count);
    engine.hold(reducer.process(interleaved, 0, count));
    interpolator.flush();
  }

  @Override
  public void reset() {
    engine.reset();
    selector.reset();
    reducer.reset();
    interpolator.reset(scratch.clear(), 0, Quality.NONE);
    leftInRound = ROUND;
    endRound();
  }

  @Override
  public void seed(Polynomial expected) {
    interpolator.reset(expected, delay(0), Quality.NONE);
    reducer.prime(scratch.set(expected), 0);
    engine.seed(scratch.set(expected).shift(reducer.nextInstant()).stretch(factor));
  }

  @Override
  public long samplesBefore(double timescale) {
    return engine.samplesBefore(timescale / factor) * factor;
  }

  @Override
  public TrackState state() {
    return engine
        .state()
        .rescaled(-reducer.nextInstant() / factor, 1.0 / factor, givenOversampling);
  }

  @Override
  public void restore(TrackState state) {
    TrackState.Level level = state.level();
    boolean locked = state.mode() == TrackState.Mode.TRACKING;
    engine.restore(state.rescaled(reducer.nextInstant(), factor, oversampling));
    // The engine may have fitted the phase anew, to suit its filter.
    interpolator.reset(expected(scratch), delay(0), engine.quality());
    reducer.prime(expected(scratch), locked ? level.amplitude() : 0);
    endRound();
  }

  @Override
  public void setCenter(double ofBand, double ofRange, double zero) {
    engine.setCenter(ofBand * factor);
    interpolator.wrapFrequency(period, ofBand);
    selector.setCenter(ofBand, ofRange, zero);
  }

  @Override
  public void insist() {
    selector.insist();
  }

  @Override
  public double rival() {
    return selector.rival();
  }

  @Override
  public void doubtPhase(long samples) {
    engine.doubtPhase((long) Math.ceil(((double) samples - reducer.nextInstant()) / factor));
  }

  @Override
  public double delay(int differences) {
    return reducerDelay + Interpolator.delay(factor) + factor * engine.delay(differences);
  }

  @Override
  public Quality quality() {
    Quality low = engine.quality();
    return new Quality.Fixed(
        low.locked(),
        low.present(),
        low.snr() * givenOversampling / oversampling / factor,
        low.density() * factor,
        low.frequencyError() / factor);
  }

  @Override
  public boolean locked() {
    return engine.locked();
  }

  @Override
  public Polynomial expected(Polynomial into) {
    return engine.expected(into).stretch(1.0 / factor).shift(-reducer.nextInstant());
  }

  /** Returns how many of the next samples can be taken before anything has to be decided. */
  private int take(int most) {
    int length = (int) Math.min(most, reducer.samplesFor(leftInRound));
    return selector.isSearching()
        ? Math.min(length, Math.min(Planar.BATCH, selector.remaining()))
        : length;
  }

  private void advance(float[] iq, int offset, Planar samples, Planar unraised, int at, int count) {
    interpolator.owe(count);
    int made = reducer.process(iq, offset, count);
    if (made > 0) {
      track(made);
    }
    interpolator.flush();
    if (engine.consider(selector.add(samples, unraised, at, count), sighting)) {
      reducer.prime(selector.sighting().carrier(scratch), sighting.amplitude());
    }
    leftInRound -= made;
    if (leftInRound == 0) {
      leftInRound = ROUND;
      endRound();
    }
  }

  private void track(int count) {
    for (int k = 0; k < count; k++) {
      turns[k] = (float) -reducer.steeredPhase(k);
    }
    reducer.output().rotate(0, turns, 0, count, 1, Float.MAX_VALUE, reduced);
    for (int done = 0; done < count; ) {
      boolean coasting = !engine.locked();
      done += engine.take(reduced, done, count - done);
      if (coasting) {
        engine.endCoasting();
      }
    }
  }

  private void endRound() {
    expected(scratch);
    reducer.steer(scratch.c1, 2 * scratch.c2);
    selector.review();
  }

  /** What the search has found, as it will be behind the reducer. */
  private final class ReducedSighting implements Sighting {
    @Override
    public Polynomial carrier(Polynomial into) {
      return selector.sighting().carrier(into).shift(reducer.nextInstant()).stretch(factor);
    }

    @Override
    public double amplitude() {
      return selector.sighting().amplitude();
    }

    @Override
    public double noise() {
      return density() / oversampling;
    }

    @Override
    public double density() {
      return selector.sighting().density() / factor;
    }
  }
}
