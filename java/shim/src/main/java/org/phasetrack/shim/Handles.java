package org.phasetrack.shim;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The live stages, by numbers that are never reused. */
final class Handles {
  private static final Map<Long, Stage> LIVE = new ConcurrentHashMap<>();

  /** Far from 0, so that a small integer passed by mistake names nothing. */
  private static final AtomicLong LAST = new AtomicLong(1L << 40);

  private Handles() {}

  static long add(Stage stage) {
    long handle = LAST.incrementAndGet();
    LIVE.put(handle, stage);
    return handle;
  }

  static Stage find(long handle) {
    Stage stage = LIVE.get(handle);
    if (stage == null) {
      throw new StaleException();
    }
    return stage;
  }

  static void remove(long handle) {
    LIVE.remove(handle);
  }

  static int count() {
    return LIVE.size();
  }

  /** The handle names no live stage. */
  static final class StaleException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
