package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Polynomial;

/** A read-only view of a carrier that has been found. */
public interface Sighting {
  /** Copies out the carrier's phase in turns, from the next sample. */
  Polynomial carrier(Polynomial into);

  double amplitude();

  /** The power of all the noise, over the carrier's. */
  double noise();

  /** What {@link #noise} would be if the noise were everywhere as dense as beside the carrier. */
  double density();
}
