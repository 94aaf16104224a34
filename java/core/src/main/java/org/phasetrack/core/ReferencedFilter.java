package org.phasetrack.core;

import java.util.Arrays;

/**
 * A design's transfer function, realised so that it stays accurate at any timescale.
 *
 * <p>The paper's form (5.5) filters the unwrapped angle, which grows without bound, so rounding
 * swamps a narrow filter. Here the angle is a reference polynomial plus a residual. The response to
 * the reference is known in closed form, and only the residual is filtered. After each chunk the
 * residual's trend moves into the reference, and whole turns into a {@code long}. That is only a
 * change of coordinates: the output is the same, but every number stays small. Chunks follow the
 * samples, never the calls, so the output does not depend on how input is cut.
 */
final class ReferencedFilter {
  final FilterSpec spec;
  final Realization realization;
  final Segment segment;

  /** In the index of the current chunk, less {@code segment.turns}. */
  final Polynomial reference;

  /** What the last chunk added to the reference. */
  final Polynomial trend = new Polynomial();

  final Design estimator;

  /** The design that fits the reference: the one-sample predictor that is best in white noise. */
  final Design quietPredictor;

  final int referenceDegree;
  final TrendHistory history;

  /** The samples so far in the current chunk. */
  int filled;

  private final boolean centred;
  private final double[] moments;
  private final Polynomial scratch = new Polynomial();

  /** What to predict with. */
  enum Predictor {
    PAPER,
    QUIET,
    ESTIMATOR
  }

  /**
   * Designs the filters.
   *
   * @param centred whether outputs share one delay, a sample more than the estimator's
   */
  ReferencedFilter(FilterSpec spec, int referenceDegree, Predictor kind, boolean centred) {
    this.spec = spec;
    this.referenceDegree = referenceDegree;
    this.centred = centred;
    segment = new Segment(centred ? Segment.CENTRED : Segment.BACKWARD);
    reference = segment.carrier.polynomial;
    history = new TrendHistory(spec.timescale());
    estimator = Design.of(spec);
    FilterSpec quiet = spec.quietPredictor(referenceDegree);
    quietPredictor = Design.of(quiet);
    Design predictor =
        switch (kind) {
          case PAPER -> estimator.predictor();
          case QUIET -> quietPredictor;
          case ESTIMATOR -> estimator;
        };
    double[] estimate = TrendFit.weights(estimator, spec);
    double[] predict = TrendFit.weights(predictor, spec);
    double[][] fit = TrendFit.rows(quietPredictor, quiet);
    realization =
        spec.basis() == Basis.FIR
            ? new FirRealization(estimate, predict, fit, referenceDegree)
            : new IirRealization(estimator.stateSpace(), estimate, predict, fit, referenceDegree);
    moments = new double[Polynomial.TERMS];
    for (int k = 0; k < moments.length; k++) {
      moments[k] = estimator.moment(k);
    }
    segment.setResidual(realization.estimates);
  }

  /** The greatest power of two within bounds that is at most {@code samples}. */
  static int chunkLength(double samples, int least) {
    return Math.max(least, Integer.highestOneBit((int) Math.min(samples, Curve.MAX_LENGTH)));
  }

  /** The delay of the filtered angle after some differences. */
  double delay(int differences) {
    return estimator.delay() + (centred ? 1 : differences / 2.0);
  }

  /** The estimator's steady response to the reference at j. */
  double estimatedReference(int j) {
    return scratch.responseOf(reference, moments).at(j);
  }

  /** Starts a chunk as if the input had always been the reference. With a constant, that is 5.7. */
  void restart() {
    reference.truncate(referenceDegree);
    realization.clear();
    Arrays.fill(realization.estimates, 0, Curve.LEAD + 1, 0);
    realization.predictions[Curve.LEAD] = 0;
    filled = 0;
    publish();
  }

  /** Ends a chunk whose estimates are all computed. Its length is a multiple of 8. */
  void endChunk() {
    endChunk(null, 0);
  }

  /** The same, in a cruise if one is given, with the tolerance for {@link Cruise#steer}. */
  void endChunk(Cruise cruise, double tolerance) {
    double start = reference.c0;
    realization.fit(filled, trend);
    reference.shift(filled);
    if (cruise != null) {
      cruise.steer(filled, start, reference, trend, tolerance);
    }
    realization.subtract(trend);
    reference.add(trend);
    scratch.responseOf(trend, moments);
    double[] estimates = realization.estimates;
    for (int back = 1; back <= Curve.LEAD; back++) {
      estimates[Curve.LEAD - back] = estimates[Curve.LEAD + filled - back] - scratch.at(-back);
    }
    history.record(filled, segment.turns, reference.c0);
    filled = 0;
  }

  /** Ends a chunk, just after {@link #restart} or another such chunk, in which nothing was fed. */
  void skipChunk() {
    reference.shift(filled);
    history.skip(filled);
    filled = 0;
    carryTurns();
    publish();
  }

  /** Moves whole turns from the reference to the count. */
  void carryTurns() {
    double whole = Turns.nearest(reference.c0);
    reference.c0 -= whole;
    segment.turns += (long) whole;
  }

  /** Brings the segment's curves up to date with the reference. */
  void publish() {
    Polynomial value = segment.curves[0].polynomial.responseOf(reference, moments);
    Polynomial first = segment.curves[1].polynomial;
    Polynomial second = segment.curves[2].polynomial;
    if (centred) {
      second.derivativeOf(first.derivativeOf(value.shift(-1)));
    } else {
      second.differenceOf(first.differenceOf(value));
    }
  }

  /** Carries on from another filter's next sample. */
  void takeOver(ReferencedFilter old) {
    segment.turns = old.segment.turns;
    segment.locked = old.segment.locked;
    segment.snr = old.segment.snr;
    reference.set(old.reference).shift(old.filled);
    if (segment.locked && old.filled > old.spec.timescale() / 2) {
      // So far into a chunk, the reference alone has drifted.
      reference.c0 += old.realization.estimates[Curve.LEAD + old.filled - 1];
    }
    history.takeOver(old.history, old.filled);
    if (TrendHistory.isNeeded(old.spec.timescale(), spec.timescale())) {
      history.refit(reference, segment.turns, referenceDegree);
    }
    restart();
  }
}
