package org.phasetrack.core.internal.pipeline;

import java.util.List;
import org.phasetrack.core.internal.reduce.Reduction;
import org.phasetrack.core.internal.reduce.SpanFilter;

/**
 * What {@code bandwidth=auto} is built from, in input samples.
 *
 * @param latency the delay of the outputs
 * @param pace the time that sets how short the spectra and the blocks are: the latency, unless that
 *     is too short to find anything in
 * @param exponents those to try, the plainest first
 * @param avoidsDc whether a still line at 0 Hz is taken only if there is no other
 * @param slots how many carriers are written
 * @param named each slot's frequency, in cycles per sample from the radio's 0 Hz; none if the
 *     strongest lines are wanted
 */
public record AutoPlan(
    double latency,
    double pace,
    List<Integer> exponents,
    boolean avoidsDc,
    int slots,
    List<Double> named) {
  /** A span's samples come at least so many to a pace, which costs 1% of the latency. */
  private static final double SAMPLES_IN_PACE = 256;

  /** They also come at so many spans, so that what aliases into the span is 74 dB down. */
  private static final double RATE_IN_SPANS = 4;

  /** Copies the lists. */
  public AutoPlan {
    exponents = List.copyOf(exponents);
    named = List.copyOf(named);
  }

  /** Whether more is wanted than the one strongest line. */
  boolean isCrowd() {
    return slots > 1 || !named.isEmpty();
  }

  /** Returns the gentle filter for a span in cycles per sample. A sharp one would be too late. */
  SpanFilter filterFor(double span) {
    double most = span == 0 ? 1 : Math.min(pace / SAMPLES_IN_PACE, 1 / (RATE_IN_SPANS * span));
    // The nearest factor may be above the one asked for, by up to the root of two.
    return new SpanFilter(Reduction.near(most / Math.sqrt(2)));
  }
}
