package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.output.Delays;

/**
 * The stages from the input to the writer. Samples are counted as the guide counts them, and phases
 * are less the guide.
 */
interface Chain extends Delays {
  /**
   * Starts again, at one of the guide's samples.
   *
   * @param expected the carrier from that sample; null if nothing is known
   */
  void restart(long sample, Polynomial expected, boolean phaseKnown);

  /** The most samples that the next call of {@link #process} may take. */
  long capacity();

  void process(float[] iq, int offset, int count);

  /** Whether it holds a signal well enough for {@link #expected} to be worth having. */
  boolean locked();

  /** Returns the phase that is expected from the next input sample. */
  Polynomial expected();

  /** For a carrier, sets the middles of the band and of the search, in cycles per input sample. */
  void setCenter(double ofBand, double ofRange);

  /** For a carrier, says that the guide's frequency has stepped at the next sample. */
  void stepped();
}
