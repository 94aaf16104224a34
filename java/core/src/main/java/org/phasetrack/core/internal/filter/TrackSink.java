package org.phasetrack.core.internal.filter;

import org.phasetrack.core.Event;

/** Takes the track as it is made. */
public interface TrackSink {
  /** Takes the next {@code to - from} samples. */
  void write(Trajectory track, Quality quality, int from, int to);

  /** Returns how many of the next samples it has no use for. Those may go to {@link #skip}. */
  default long unwanted() {
    return 0;
  }

  /** Lets at most {@link #unwanted} samples pass, with no track given for them. */
  default void skip(int count, Quality quality) {}

  /** Says which carrier the next samples and marks are of. */
  default void setNumber(long number) {}

  /** Marks the next sample. */
  void mark(Event event);

  /** Returns whether the carrier is wanted sample by sample, which costs a second filter. */
  boolean wantsCarrier();
}
