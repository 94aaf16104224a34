package org.phasetrack.core.internal.pipeline;

/** A change that waits for some samples to pass. A later change replaces one that still waits. */
final class HandOver {
  private Runnable change;
  private long samplesLeft;

  void schedule(long samples, Runnable next) {
    change = next;
    samplesLeft = samples;
  }

  /** The samples until the change is due; the largest long if none waits. */
  long samplesLeft() {
    return change == null ? Long.MAX_VALUE : samplesLeft;
  }

  void pass(int samples) {
    samplesLeft -= samples;
  }

  /** Makes the change that waits, if there is one. */
  void runNow() {
    Runnable due = change;
    change = null;
    if (due != null) {
      due.run();
    }
  }
}
