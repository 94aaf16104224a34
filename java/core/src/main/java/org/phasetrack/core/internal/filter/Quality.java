package org.phasetrack.core.internal.filter;

/** A read-only view of how well the signal is held. */
public interface Quality {
  boolean locked();

  /** Signal power over noise power; 0 if it is not known. */
  double snr();
}
