package org.phasetrack.bridge.wire;

import java.util.Locale;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import org.zeromq.SocketType;

/**
 * How the stock blocks at the other end of a stream are set.
 *
 * @param key the PUB/SUB filter key; empty for none
 * @param passTags their Pass Tags
 */
public record Wire(Pattern pattern, String key, boolean passTags) {
  /** Refuses a key outside PUB/SUB. */
  public Wire {
    if (!key.isEmpty() && pattern != Pattern.PUB_SUB) {
      throw new SettingException("Only pub-sub has keys, and the pattern is " + pattern + ".");
    }
  }

  /** A pair of stock stream blocks. */
  public enum Pattern {
    /** Lossless: a slow reader slows the sender. */
    PUSH_PULL(SocketType.PULL, SocketType.PUSH),
    /** Any number of readers; a slow or late one loses messages. */
    PUB_SUB(SocketType.SUB, SocketType.PUB),
    /** The reader asks. DEALER and ROUTER speak for REQ and REP, which jam if a peer restarts. */
    REQ_REP(SocketType.DEALER, SocketType.ROUTER);

    final SocketType reader;
    final SocketType writer;

    Pattern(SocketType reader, SocketType writer) {
      this.reader = reader;
      this.writer = writer;
    }

    /**
     * Finds a pattern by the name that {@link #toString} gives.
     *
     * @throws SettingException if there is none
     */
    public static Pattern named(String name) {
      for (Pattern pattern : values()) {
        if (pattern.toString().equalsIgnoreCase(name)) {
          return pattern;
        }
      }
      throw new SettingException(
          "There is no pattern " + Quantity.quote(name) + ". Use push-pull, pub-sub or req-rep.");
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
