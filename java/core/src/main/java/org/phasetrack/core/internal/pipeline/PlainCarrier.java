package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.Acquisition;
import org.phasetrack.core.internal.lock.CarrierEngine;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.lock.TrackState;

/** Searches for a carrier and tracks it, both at the rate of the samples that it is given. */
final class PlainCarrier implements CarrierTracker {
  private final CarrierEngine engine;
  private final Acquisition acquisition;
  private long losses;

  PlainCarrier(LockPlan plan, TrackSink sink) {
    engine = new CarrierEngine(plan, sink);
    acquisition = new Acquisition(plan, engine.densestNoise());
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    for (int done = 0; done < count; ) {
      done +=
          engine.locked()
              ? engine.take(samples, done, count - done)
              : search(samples, unraised, done, count - done);
    }
  }

  private int search(Planar samples, Planar unraised, int at, int most) {
    if (losses != engine.losses()) {
      losses = engine.losses();
      acquisition.clear();
    }
    int count = engine.take(samples, at, Math.min(most, acquisition.remaining()));
    if (!(acquisition.add(samples, unraised, at, count) && engine.offer(acquisition))) {
      engine.endCoasting();
    }
    return count;
  }

  @Override
  public void setCenter(double ofBand, double ofRange) {
    engine.setCenter(ofBand);
    acquisition.setCenter(ofBand, ofRange);
  }

  @Override
  public void hold(int count) {
    engine.hold(count);
  }

  @Override
  public void reset() {
    engine.reset();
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
