package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.Engine;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.lock.TrackState;

/** The engine for a carrier. A change of bandwidth may change it between plain and reduced. */
final class CarrierStage implements Engine {
  private final TrackSink sink;
  private CarrierTracker tracker;

  /** The same as {@link #tracker} if that is reduced, and otherwise null. */
  private ReducedCarrier reduced;

  private double bandCenter;
  private double rangeCenter;
  private double zero = Double.NaN;

  CarrierStage(LockPlan plan, TrackSink sink) {
    this.sink = sink;
    reduced = reducedFor(plan);
    tracker = reduced == null ? new PlainCarrier(plan, sink) : reduced;
  }

  private ReducedCarrier reducedFor(LockPlan plan) {
    return plan.reduction().factor() > 1 ? new ReducedCarrier(plan, sink) : null;
  }

  /** Returns whether it can take the input as it comes, and take out the guide for itself. */
  boolean reduces() {
    return reduced != null;
  }

  /** If it {@link #reduces}, sets the guide's phase at the next sample, and its step. */
  void setOffset(long nextPhase, long step) {
    reduced.setOffset(nextPhase, step);
  }

  /** If it {@link #reduces}, takes any number of interleaved samples. */
  void process(float[] iq, int offset, int count) {
    reduced.process(iq, offset, count);
  }

  void setCenter(double ofBand, double ofRange, double radioZero) {
    bandCenter = ofBand;
    rangeCenter = ofRange;
    zero = radioZero;
    tracker.setCenter(ofBand, ofRange, zero);
  }

  void insist() {
    tracker.insist();
  }

  double rival() {
    return tracker.rival();
  }

  void doubtPhase(long samples) {
    tracker.doubtPhase(samples);
  }

  long samplesBefore(double timescale) {
    return tracker.samplesBefore(timescale);
  }

  Quality quality() {
    return tracker.quality();
  }

  TrackState state() {
    return tracker.state();
  }

  void restore(TrackState state) {
    tracker.restore(state);
  }

  @Override
  public Retuning prepare(LockPlan plan) {
    ReducedCarrier nextReduced = reducedFor(plan);
    CarrierTracker next = nextReduced == null ? new PlainCarrier(plan, sink) : nextReduced;
    return new Retuning(
        samplesBefore(plan.estimator().timescale() * plan.reduction().factor()),
        () -> {
          next.setCenter(bandCenter, rangeCenter, zero);
          next.restore(tracker.state());
          tracker = next;
          reduced = nextReduced;
        });
  }

  @Override
  public void seed(Polynomial expected, boolean phaseKnown) {
    tracker.seed(expected);
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    tracker.process(samples, unraised, count);
  }

  @Override
  public void hold(int count) {
    tracker.hold(count);
  }

  @Override
  public void reset() {
    tracker.reset();
  }

  @Override
  public double delay(int differences) {
    return tracker.delay(differences);
  }

  @Override
  public boolean locked() {
    return tracker.locked();
  }

  @Override
  public Polynomial expected(Polynomial into) {
    return tracker.expected(into);
  }
}
