package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.CarrierEngine;
import org.phasetrack.core.internal.lock.LineSelector;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.lock.TrackState;

/** Searches for a carrier and tracks it, both at the rate of the samples that it is given. */
final class PlainCarrier implements CarrierTracker {
  private final CarrierEngine engine;
  private final LineSelector selector;

  PlainCarrier(LockPlan plan, TrackSink sink) {
    engine = new CarrierEngine(plan, sink);
    selector = new LineSelector(plan, engine);
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    for (int done = 0; done < count; ) {
      selector.review();
      long due = selector.isSearching() ? selector.remaining() : selector.untilGlance();
      boolean coasting = !engine.locked();
      int length = engine.take(samples, done, (int) Math.min(count - done, due));
      LineSelector.Verdict verdict = selector.add(samples, unraised, done, length);
      if (!engine.consider(verdict, selector.sighting()) && coasting) {
        engine.endCoasting();
      }
      done += length;
    }
  }

  @Override
  public void setCenter(double ofBand, double ofRange, double zero) {
    engine.setCenter(ofBand);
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
  public void hold(int count) {
    engine.hold(count);
  }

  @Override
  public void reset() {
    engine.reset();
    selector.reset();
  }

  @Override
  public void seed(Polynomial expected) {
    engine.seed(expected);
  }

  @Override
  public long samplesBefore(double timescale) {
    return engine.samplesBefore(timescale);
  }

  @Override
  public TrackState state() {
    return engine.state();
  }

  @Override
  public void restore(TrackState state) {
    engine.restore(state);
  }

  @Override
  public void doubtPhase(long samples) {
    engine.doubtPhase(samples);
  }

  @Override
  public double delay(int differences) {
    return engine.delay(differences);
  }

  @Override
  public Quality quality() {
    return engine.quality();
  }

  @Override
  public boolean locked() {
    return engine.locked();
  }

  @Override
  public Polynomial expected(Polynomial into) {
    return engine.expected(into);
  }
}
