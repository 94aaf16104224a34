package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.find.SearchRange;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * What an engine is built from. The estimator is in the samples that it filters, and the rest in
 * those before any reduction.
 *
 * @param centred whether outputs share one delay, by taking central differences
 * @param preDifferences for the paper's tracker: the differences before the filter
 * @param unwrapsWithEstimator for the paper's tracker: whether it predicts with the estimator
 * @param range where to search, and how wide the noise is
 * @param band the width of the band that an exponent leaves unambiguous, in cycles per sample
 * @param bounded whether a carrier that leaves the range is let go
 * @param beyondNyquist whether a sweep is followed past the edge of that band
 * @param avoidsDc whether a still line at 0 Hz is taken only if there is no other
 * @param reduction for a carrier: how its own band is narrowed once it is found
 */
public record LockPlan(
    FilterDesign estimator,
    boolean centred,
    int preDifferences,
    boolean unwrapsWithEstimator,
    SearchRange range,
    int band,
    boolean bounded,
    boolean beyondNyquist,
    boolean avoidsDc,
    Reduction reduction) {
  double timescale() {
    return estimator.timescale();
  }

  double oversampling() {
    return reduction.factor() > 1 ? reduction.oversampling() : range.oversampling();
  }
}
