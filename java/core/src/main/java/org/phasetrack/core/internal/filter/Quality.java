package org.phasetrack.core.internal.filter;

/** A read-only view of how well the signal is held. */
public interface Quality {
  /** That of a track with no signal. */
  Quality NONE = of(false, 0);

  /** Returns a quality that never changes. */
  static Quality of(boolean locked, double snr) {
    record Fixed(boolean locked, double snr) implements Quality {}
    return new Fixed(locked, snr);
  }

  boolean locked();

  /** Signal power over noise power; 0 if it is not known. */
  double snr();
}
