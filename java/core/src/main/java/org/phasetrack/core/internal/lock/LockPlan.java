package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.find.SearchRange;

/**
 * What an engine is built from, in its own samples.
 *
 * @param centred whether outputs share one delay, by taking central differences
 * @param preDifferences for the paper's tracker: the differences before the filter
 * @param unwrapsWithEstimator for the paper's tracker: whether it predicts with the estimator
 * @param range where to search, and how wide the noise is
 * @param band the width of the band that an exponent leaves unambiguous, in cycles per sample
 * @param beyondNyquist whether a sweep is followed past the edge of that band
 */
public record LockPlan(
    FilterDesign estimator,
    boolean centred,
    int preDifferences,
    boolean unwrapsWithEstimator,
    SearchRange range,
    int band,
    boolean beyondNyquist) {
  double timescale() {
    return estimator.timescale();
  }

  double oversampling() {
    return range.oversampling();
  }
}
