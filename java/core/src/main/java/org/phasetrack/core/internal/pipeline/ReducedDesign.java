package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.Basis;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * A reduction, and the estimator that runs behind it. Together with the way back up, they have the
 * delay of the filter that the user asked for, and nearly its response: the estimator has the same
 * poles, and is designed for that much less delay.
 */
record ReducedDesign(FilterDesign estimator, Reduction reduction) {
  /**
   * The timescale behind the reducer. The stages around the estimator then take 6% of the default
   * delay, which moves its gain by under 0.6%, and the reducer's band ends within 160 bandwidths.
   */
  private static final double TIMESCALE = 128;

  /**
   * A design that is more sensitive, as a predictor is, is reduced less: its noise may rise 0.3 dB.
   */
  private static final double MOST_NOISE = 1.07;

  /**
   * The taps of an FIR filter and a noise's lags count input samples, and degree 0 fixes the delay.
   */
  static boolean isPossible(FilterSpec spec) {
    return spec.degree() > 0 && spec.basis() != Basis.FIR && spec.autocorrelation().isEmpty();
  }

  /** Designs for a filter, and for so many samples of delay on top of that filter's own. */
  static ReducedDesign of(FilterSpec spec, double extraDelay) {
    double timescale = spec.timescale();
    boolean mustReduce = timescale > FilterSpec.MAX_TIMESCALE;
    // Beyond the longest design, a filter only stretches.
    double stretch = Math.max(1, timescale / FilterSpec.MAX_TIMESCALE);
    FilterSpec shrunk = mustReduce ? spec.withTimescale(FilterSpec.MAX_TIMESCALE) : spec;
    boolean given = spec.delayChoice() == FilterSpec.DelayChoice.GIVEN;
    FilterDesign asked = FilterDesign.of(given ? shrunk.withDelay(spec.delay() / stretch) : shrunk);
    double delay = asked.delay() * stretch + 1 + extraDelay;
    for (double low = TIMESCALE; Reduction.near(timescale / low).block() > 1; low *= 2) {
      Reduction reduction = Reduction.near(timescale / low);
      int factor = reduction.factor();
      double own = (delay - reduction.delay() - Interpolator.delay(factor)) / factor - 1;
      FilterDesign estimator =
          FilterDesign.of(spec.withTimescale(timescale / factor).withDelay(own));
      double noise = estimator.noiseGain(1) * Math.pow(stretch / factor, 3) / asked.noiseGain(1);
      if (noise < MOST_NOISE || (mustReduce && low * TIMESCALE > FilterSpec.MAX_TIMESCALE)) {
        return new ReducedDesign(estimator, reduction);
      }
    }
    return new ReducedDesign(extraDelay == 0 ? asked : asked.withDelay(delay - 1), Reduction.NONE);
  }
}
