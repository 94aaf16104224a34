package org.phasetrack.core;

/** One way to turn samples into a track. It works in turns and in its own samples. */
abstract class Engine {
  static final Kernels KERNELS = Kernels.FASTEST;

  final ReferencedFilter filter;
  final Segment segment;
  final Segment.Sink sink;

  private boolean broken;

  Engine(ReferencedFilter filter, Segment.Sink sink) {
    this.filter = filter;
    this.segment = filter.segment;
    this.sink = sink;
  }

  /** Tracks at most {@link Planar#BATCH} samples, leaving them unchanged. */
  abstract void process(Planar samples, int count);

  /** Before the first {@link #process}, lets samples go by unused, and writes what is expected. */
  final void hold(int count) {
    for (int j = 0; j < count; j++) {
      sink.write(segment, 0, 1);
      filter.filled = 1;
      filter.skipChunk();
    }
  }

  /** Starts from nothing. */
  void reset() {
    segment.turns = 0;
    segment.locked = false;
    segment.snr = 0;
    broken = false;
    filter.reference.clear();
    filter.history.clear();
    filter.restart();
  }

  /**
   * After {@link #reset}, expects the signal to follow a polynomial from the next sample.
   *
   * @param phaseKnown false if only the frequency and rate can be trusted
   */
  void seed(Polynomial expected, boolean phaseKnown) {
    filter.reference.set(expected);
    filter.carryTurns();
    filter.restart();
  }

  /** Carries on from an engine of the same class. */
  void takeOver(Engine old) {
    broken = old.broken;
    filter.takeOver(old.filter);
  }

  /** The samples that must pass before another engine can take over and keep lock. */
  long waitBefore(Engine next) {
    double timescale = next.filter.spec.timescale();
    return segment.locked && TrendHistory.isNeeded(filter.spec.timescale(), timescale)
        ? Math.max(0, (long) timescale - filter.history.age())
        : 0;
  }

  /** Notes that the turn count cannot be vouched for; the next lock will say so. */
  final void loseCount() {
    broken = true;
    filter.history.clear();
  }

  final void setLocked(boolean locked) {
    if (locked != segment.locked) {
      segment.locked = locked;
      if (locked && broken) {
        sink.mark(Event.SLIP);
        broken = false;
      }
      sink.mark(locked ? Event.LOCK : Event.UNLOCK);
    }
  }
}
