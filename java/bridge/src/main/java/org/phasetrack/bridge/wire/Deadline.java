package org.phasetrack.bridge.wire;

import java.util.concurrent.TimeUnit;

/** A moment on the monotonic clock. */
public record Deadline(long nanoTime) {
  public static Deadline in(long millis) {
    return new Deadline(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis));
  }

  public boolean passed() {
    return System.nanoTime() - nanoTime >= 0;
  }
}
