package org.phasetrack.core.internal.filter;

import org.phasetrack.core.Event;

/** Takes the track as it is made. */
public interface TrackSink {
  /** Takes the next {@code to - from} samples. */
  void write(Trajectory track, Quality quality, int from, int to);

  /** Marks the next sample. */
  void mark(Event event);

  /** Returns whether the carrier is wanted sample by sample, which costs a second filter. */
  boolean wantsCarrier();
}
