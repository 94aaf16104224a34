package org.phasetrack.bridge;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Lines for the operator. A fault that hits every message is told once. Thread-safe. */
final class Log {
  private static final long FORGET_AFTER = TimeUnit.MINUTES.toNanos(1);
  private static final int MAX_KINDS = 64;

  private final String prefix;
  private final Consumer<String> lines;
  private final Map<String, Long> lastSeen = new HashMap<>();

  Log(String name, Consumer<String> lines) {
    this.prefix = name.isEmpty() ? "" : name + ": ";
    this.lines = lines;
  }

  void say(String words) {
    lines.accept(prefixed(words));
  }

  String prefixed(String words) {
    return prefix + words;
  }

  /** Returns a log for a part, whose lines start with its name. */
  Log about(String name) {
    return new Log(name, this::say);
  }

  /** Says it unless the same words, numbers apart, came up in the last minute. */
  synchronized void sayOnce(String words) {
    long now = System.nanoTime();
    lastSeen.values().removeIf(time -> now - time > FORGET_AFTER);
    String kind = words.replaceAll("\\d+", "");
    if ((lastSeen.size() < MAX_KINDS || lastSeen.containsKey(kind))
        && lastSeen.put(kind, now) == null) {
      say(words);
    }
  }
}
