package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * A read-only view of the track over one chunk, as functions of the chunk's index j, in turns and
 * samples. Its owner reuses it, so a {@link TrackSink} must take what it needs at once.
 *
 * <p>An order of 0 is the filtered angle less {@link #turns}. Orders 1 and 2 are its derivatives.
 */
public interface Trajectory {
  long turns();

  double at(int order, int j);

  /** Returns the carrier at j less its smooth part, if the sink wants the carrier. */
  double carrierResidual(int j);

  /**
   * Writes {@code offset + scale * (value + slope * j)} for j from {@code from}, to whichever of
   * the two arrays is not null, starting at {@code at}. Unless the count is a multiple of 8, the
   * array needs a pad.
   */
  void write(
      int order,
      double scale,
      double offset,
      double slope,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int at);

  /** As {@link #write}, for the filtered angle after up to four backward differences. */
  void writeDifferences(
      int count, double scale, double offset, int from, int to, double[] out, int at);

  /**
   * Copies out the smooth part of the carrier. The carrier is the best guess at the angle of input
   * j itself, with no delay, less {@link #turns}.
   */
  Polynomial carrier(Polynomial into);

  /** Writes p(j), plus the rest of the carrier times a weight, wrapped, to a padded array. */
  void writeCarrier(Polynomial p, double weight, int from, int to, float[] out);
}
