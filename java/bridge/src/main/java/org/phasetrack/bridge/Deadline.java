package org.phasetrack.bridge;

import java.util.concurrent.TimeUnit;

/** A moment on the monotonic clock. */
record Deadline(long nanoTime) {
  static Deadline in(long millis) {
    return new Deadline(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis));
  }

  boolean passed() {
    return System.nanoTime() - nanoTime >= 0;
  }
}
