package org.phasetrack.stream;

import java.time.Instant;
import java.util.Optional;
import org.phasetrack.core.internal.text.Utc;

/**
 * Dates a live stream by when its samples arrive.
 *
 * <p>Buffers only ever make a sample late. So the stream began at the least, over some seconds, of
 * the time of arrival less the time in the stream. That is found anew each second, which follows
 * the radio's crystal, samples lost with no tag, and changes of the host's clock.
 */
final class HostClock {
  /** The seconds in a window. A slow dongle sends twice in one. */
  private static final double WINDOW = 1;

  /**
   * A stream is live once two windows agree within this share of the time between them. That is far
   * beyond a crystal's error, and a file read at full speed comes nowhere near it.
   */
  private static final double PACE = 0.05;

  private Instant windowStart;

  /** The earliest start that each of the last two whole windows showed, and that this one does. */
  private Instant older;

  private Instant newer;
  private Instant current;
  private boolean live;

  /** Says that the stream is live, without waiting to see its pace. */
  void assumeLive() {
    live = true;
  }

  /** Says that the samples up to so many seconds into the stream have come by now. */
  void arrived(double seconds, Instant now) {
    double age = windowStart == null ? 0 : Math.abs(Utc.between(windowStart, now));
    if (age >= WINDOW) {
      live |=
          newer != null && Math.abs(Utc.between(newer, current)) < PACE * Math.min(age, 2 * WINDOW);
      older = newer;
      newer = current;
      current = null;
    }
    windowStart = current == null ? now : windowStart;
    current = earlier(current, Utc.plus(now, -seconds));
  }

  /** Forgets the windows so far, after a loss of samples that could not be counted. */
  void forget() {
    windowStart = null;
    older = null;
    newer = null;
    current = null;
  }

  /** Returns the time at which the stream began, if it is live. */
  Optional<Instant> origin() {
    return Optional.ofNullable(live ? earlier(earlier(older, newer), current) : null)
        .filter(time -> Utc.isDate((double) time.getEpochSecond()));
  }

  private static Instant earlier(Instant one, Instant other) {
    return one == null || (other != null && other.isBefore(one)) ? other : one;
  }
}
