package org.phasetrack.bridge.wire;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Lines for the operator. A fault that hits every message is told once. Thread-safe. */
public final class Log {
  private static final long FORGET_AFTER = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_KINDS = 64;

  private final String prefix;
  private final Consumer<String> lines;
  private final Map<String, Long> lastSeen = new HashMap<>();

  public Log(String name, Consumer<String> lines) {
    this.prefix = name.isEmpty() ? "" : name + ": ";
    this.lines = lines;
  }

  /** Returns words for what ended one of the bridge's threads. */
  public static String explain(Throwable failure) {
    return failure instanceof OutOfMemoryError
        ? "The bridge ran out of memory. Start it with PHASETRACK_JAVA_OPTIONS=-Xmx1g."
        : "The bridge failed: " + failure;
  }

  public void say(String words) {
    lines.accept(prefixed(words));
  }

  String prefixed(String words) {
    return prefix + words;
  }

  /** Returns a log for a part, whose lines start with its name. */
  public Log about(String name) {
    return new Log(name, this::say);
  }

  /** Says it unless the same words, numbers apart, came up in the last minute. */
  public synchronized void sayOnce(String words) {
    long now = System.nanoTime();
    lastSeen.values().removeIf(time -> now - time > FORGET_AFTER);
    String kind = words.replaceAll("\\d+", "");
    if ((lastSeen.size() < MAX_KINDS || lastSeen.containsKey(kind))
        && lastSeen.put(kind, now) == null) {
      say(words);
    }
  }
}
