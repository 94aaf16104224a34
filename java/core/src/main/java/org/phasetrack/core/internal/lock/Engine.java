package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/** One way to turn samples into a track, for a {@link TrackSink}. It works in turns and samples. */
public interface Engine {
  /**
   * A change of filter that has been prepared.
   *
   * @param waitSamples the samples that must pass first, if lock is to be kept
   */
  record Retuning(long waitSamples, Runnable apply) {}

  /**
   * Tracks at most {@link Planar#BATCH} samples, leaving them unchanged.
   *
   * @param unraised the same samples before any exponent
   */
  void process(Planar samples, Planar unraised, int count);

  /** Before the first {@link #process}, lets samples go by unused, and writes what is expected. */
  void hold(int count);

  /** Starts from nothing. */
  void reset();

  /**
   * After {@link #reset}, expects the signal to follow a polynomial from the next sample.
   *
   * @param phaseKnown false if only the frequency and rate can be trusted
   */
  void seed(Polynomial expected, boolean phaseKnown);

  /** Builds all that another plan needs, and changes nothing yet. */
  Retuning prepare(LockPlan next);

  /** The delay of the filtered angle after some differences. */
  double delay(int differences);

  boolean locked();

  /** Copies out the phase that is expected from the next sample, whole turns and all. */
  Polynomial expected(Polynomial into);
}
