package org.phasetrack.core.internal.filter;

/**
 * A read-only view of how well the signal is held, in the samples of the track that it goes with.
 */
public interface Quality {
  /** That of a track with no signal. */
  Quality NONE = new Fixed(false, false, 0, 0, 0);

  /** A quality that never changes. */
  record Fixed(boolean locked, boolean present, double snr, double density, double frequencyError)
      implements Quality {}

  /** Whether the count of turns is sure. */
  boolean locked();

  /** Whether the frequency is worth using. It always is while locked. */
  boolean present();

  /** Signal power over noise power; 0 if it is not known. */
  double snr();

  /** The noise density beside the carrier, over the carrier's power; 0 if it is not known. */
  double density();

  /** The standard deviation of the frequency, in cycles per sample, if it is present. */
  double frequencyError();
}
