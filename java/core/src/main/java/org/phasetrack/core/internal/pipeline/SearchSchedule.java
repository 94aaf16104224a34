package org.phasetrack.core.internal.pipeline;

import java.util.function.DoubleSupplier;
import org.phasetrack.core.internal.find.LineFinder;

/** Runs a finder in full while its keeper is unsure, and otherwise for a glance now and then. */
final class SearchSchedule {
  /** A glance takes enough spectra to confirm a strong line, and one to spare. */
  private static final int GLANCE_SPECTRA = 4;

  /** Glances take at most a quarter of the time, and less as they grow dear, down to 1/64. */
  private static final double CHEAP_GLANCE = 8192;

  /** They are at least so many paces apart. It is a choice. */
  private static final double LEAST_REST = 4;

  private enum Watch {
    IDLE,
    GLANCING,
    SEARCHING
  }

  private final LineFinder finder;
  private final double pace;
  private final DoubleSupplier leastWindow;
  private Watch watch;

  /** When the next glance begins or ends, and until when a glance has called for a full search. */
  private long nextGlance;

  private long glanceLength;
  private long challengedUntil;

  /** Takes what gives the shortest spectrum that would show a line worth having. */
  SearchSchedule(LineFinder finder, double pace, DoubleSupplier leastWindow) {
    this.finder = finder;
    this.pace = pace;
    this.leastWindow = leastWindow;
  }

  /** Starts a search from sample 0. */
  void reset() {
    challengedUntil = 0;
    watch = Watch.SEARCHING;
    finder.search(0);
  }

  boolean isIdle() {
    return watch == Watch.IDLE;
  }

  boolean isGlancing() {
    return watch == Watch.GLANCING;
  }

  /** Calls for a full search, long enough to find again what a glance has shown. */
  void challenge(long position) {
    challengedUntil = position + 2 * glanceLength + (long) pace;
  }

  void endChallenge() {
    challengedUntil = 0;
  }

  /** Starts or stops the finder. Call it at fixed samples. */
  void review(long position, boolean unsure) {
    if (unsure || position < challengedUntil) {
      if (watch != Watch.SEARCHING) {
        finder.search(position);
      }
      watch = Watch.SEARCHING;
    } else if (watch == Watch.SEARCHING || (watch == Watch.GLANCING && position >= nextGlance)) {
      finder.stop();
      watch = Watch.IDLE;
      double length = (double) glanceLength;
      double rest = length * Math.max(4, Math.min(64, length / CHEAP_GLANCE));
      nextGlance = position + (long) Math.max(LEAST_REST * pace, rest);
    } else if (watch == Watch.IDLE && position >= nextGlance) {
      glanceLength = GLANCE_SPECTRA * (long) finder.glance(position, leastWindow.getAsDouble());
      nextGlance = position + glanceLength;
      watch = Watch.GLANCING;
    }
  }
}
