package org.phasetrack.core.internal.output;

/** A read-only view of the delays of the track that is now being written, in samples. */
public interface Delays {
  /** The delay of the phase after some differences in all. */
  double delay(int order);

  /** How far the input is ahead of the track's carrier. */
  double carrierLag();
}
