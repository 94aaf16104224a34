package org.phasetrack.core.internal.measure;

import java.util.List;
import org.phasetrack.core.internal.find.Trace;

/**
 * A strip with its neighbours taken out.
 *
 * @param owners the lines that have first claim on any peak that is left of them
 */
record Clearing(Strip strip, Band band, List<MeasuredLine> owners) {
  /** Within so many bins of where a real signal's band ends, its own mirror image makes peaks. */
  private static final double EDGE = 2;

  /** Returns the gain that the noise has been through, at a distance from the line. */
  double gain(double offset) {
    return strip.reduction().gain(offset) * band.gain(offset);
  }

  /** Takes a peak in the units of the strip, and the window that it showed in. */
  boolean isTaken(Trace.Point peak, double window) {
    Trace.Point scaled = peak.times(strip.unit() * strip.unit());
    return band.fromEdge(peak.frequency()) * window < EDGE
        || owners.stream().anyMatch(line -> line.explains(scaled, window, line.exponent()));
  }
}
