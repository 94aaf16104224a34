package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.CarrierEngine;
import org.phasetrack.core.internal.lock.TrackState;

/** A {@link CarrierEngine} with its search. It counts in the samples that it is given. */
interface CarrierTracker {
  void process(Planar samples, Planar unraised, int count);

  void hold(int count);

  void reset();

  void seed(Polynomial expected);

  /** Returns the samples that must pass before a filter of another timescale can keep the lock. */
  long samplesBefore(double timescale);

  /** Returns the track from the next sample. */
  TrackState state();

  /** Carries on from another tracker's {@link #state}, as its first act. */
  void restore(TrackState state);

  /**
   * Sets the middle of the band, and that of the range to search, in cycles per sample.
   *
   * @param zero where the radio's 0 Hz lies; NaN if it is outside the band
   */
  void setCenter(double ofBand, double ofRange, double zero);

  /** How far above the carrier held a much stronger line is; NaN if none has been seen. */
  double rival();

  /** Keeps to the carrier that is held or seeded, even beside stronger ones. */
  void insist();

  /** Says that the phase may step after so many samples. If it does, that is marked as a slip. */
  void doubtPhase(long samples);

  double delay(int differences);

  boolean locked();

  /** Returns the quality as it is now. */
  Quality quality();

  Polynomial expected(Polynomial into);
}
