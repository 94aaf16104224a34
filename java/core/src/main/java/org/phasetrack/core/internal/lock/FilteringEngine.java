package org.phasetrack.core.internal.lock;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Polynomial;

/** What the engines share that feed one filter with angles which they unwrap themselves. */
abstract class FilteringEngine implements Engine {
  private final TrackSink sink;
  private final LockFlag flag;
  private final double oversampling;
  private ReferencedFilter filter;
  private ErrorBar errorBar;

  FilteringEngine(LockPlan plan, ReferencedFilter filter, TrackSink sink) {
    errorBar = new ErrorBar(plan);
    oversampling = plan.oversampling();
    this.filter = filter;
    this.sink = sink;
    flag = new LockFlag(sink);
  }

  @Override
  public void hold(int count) {
    filter.hold(count, sink, flag);
  }

  @Override
  public double delay(int differences) {
    return filter.delay(differences);
  }

  @Override
  public boolean locked() {
    return flag.locked();
  }

  @Override
  public Polynomial expected(Polynomial into) {
    return filter.expected(into);
  }

  @Override
  public void reset() {
    flag.reset();
    filter.reset();
  }

  @Override
  public void seed(Polynomial expected, boolean phaseKnown) {
    filter.restart(expected, 0);
    filter.beginChunk();
  }

  final ReferencedFilter filter() {
    return filter;
  }

  /** Carries the track on in another filter. */
  final void handOver(LockPlan plan, ReferencedFilter next) {
    errorBar = new ErrorBar(plan);
    next.restart(filter.state(flag.locked()));
    filter = next;
  }

  final void emit() {
    filter.emit(sink, flag);
  }

  final void setSnr(double ratio) {
    flag.setLevel(ratio, oversampling, errorBar);
  }

  /** Sets the lock. To lose it is to lose the count of turns. */
  final void setLocked(boolean now) {
    if (flag.locked() && !now) {
      flag.loseCount();
      filter.forgetPast();
    }
    flag.set(now);
  }

  final void markSlip() {
    sink.mark(Event.SLIP);
  }
}
