package org.phasetrack.core.internal.measure;

import java.util.function.DoubleConsumer;

/** Adds up the work of several threads, and tells a listener the share that is done. */
public final class Progress {
  /** The survey is about this share of the work. */
  private static final double SURVEY = 0.7;

  /** The listener hears of no smaller step. */
  private static final double STEP = 0.002;

  private final DoubleConsumer listener;
  private double done;
  private double told;

  public Progress(DoubleConsumer listener) {
    this.listener = listener;
  }

  /** Takes a share of the survey. */
  synchronized void surveyed(double share) {
    advance(SURVEY * share);
  }

  /** Takes a round of measuring. Each is taken as half of what is left. */
  synchronized void measured() {
    advance((1 - done) / 2);
  }

  private void advance(double share) {
    done = Math.min(1, done + share);
    if (done >= told + STEP) {
      told = done;
      listener.accept(done);
    }
  }
}
