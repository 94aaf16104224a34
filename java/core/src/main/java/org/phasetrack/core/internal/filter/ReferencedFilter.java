package org.phasetrack.core.internal.filter;

import java.util.Arrays;
import org.phasetrack.core.Basis;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A design's transfer function, realised so that it stays accurate at any timescale.
 *
 * <p>The paper's form (5.5) filters the unwrapped angle, which grows without bound, so rounding
 * swamps a narrow filter. Here the angle is a reference polynomial plus a residual. The response to
 * the reference is known in closed form, and only the residual is filtered. After each chunk the
 * residual's trend moves into the reference, and whole turns into a {@code long}. That is only a
 * change of coordinates: the output is the same, but every number stays small. Chunks follow the
 * samples, never the calls, so the output does not depend on how input is cut.
 *
 * <p>For each chunk, feed inputs and {@link #emit} them as often as needed. Then call {@link
 * #endChunk}, make any judgement, and call {@link #beginChunk}.
 */
public final class ReferencedFilter {
  private static final Kernels KERNELS = Kernels.FASTEST;

  private final FilterDesign estimator;
  private final FilterDesign quietPredictor;
  private final int referenceDegree;
  private final boolean centred;
  private final double[] moments = new double[Polynomial.TERMS];
  private final Realization realization;

  /** The same as {@link #realization} if that has a {@link PredictionLoop}, and otherwise null. */
  private final IirRealization looped;

  /** Null unless the current chunk is a run. */
  private PredictionLoop run;

  private final int origin;
  private final double[] input;
  private final double[] estimates = Chunk.newResidual();
  private final double[] predictions = Chunk.newResidual();
  private final Curves curves;
  private final TrendHistory history;

  /** In the index of the current chunk, less {@link #turns}. */
  private final Polynomial reference = new Polynomial();

  private final Polynomial trend = new Polynomial();
  private final Polynomial scratch = new Polynomial();
  private final double[] lanes = new double[Kernels.PAD];
  private long turns;

  /** How many of the chunk's inputs have been fed, estimated, predicted and emitted. */
  private int filled;

  private int estimated;
  private int predicted;
  private int emitted;

  /** What to predict with. */
  public enum Predictor {
    /** The estimator's design with a delay of -1, as in the paper. */
    PAPER,
    /** The design on the same poles that is best in white noise. */
    QUIET,
    /** The estimator itself. */
    ESTIMATOR
  }

  /**
   * Designs the predictor.
   *
   * @param centred whether outputs share one delay, a sample more than the estimator's
   */
  public ReferencedFilter(
      FilterDesign estimator, int referenceDegree, Predictor kind, boolean centred) {
    this.estimator = estimator;
    this.referenceDegree = referenceDegree;
    this.centred = centred;
    curves = new Curves(centred);
    history = new TrendHistory(estimator.timescale());
    quietPredictor = FilterDesign.of(estimator.spec().quietPredictor(referenceDegree));
    double[] estimate = TrendFit.weights(estimator);
    double[] predict =
        TrendFit.weights(
            switch (kind) {
              case PAPER -> estimator.predictor();
              case QUIET -> quietPredictor;
              case ESTIMATOR -> estimator;
            });
    double[][] fit = TrendFit.rows(quietPredictor);
    realization =
        estimator.spec().basis() == Basis.FIR
            ? new FirRealization(estimate, predict, fit, referenceDegree)
            : new IirRealization(estimator.stateSpace(), estimate, predict, fit, referenceDegree);
    looped = realization instanceof IirRealization iir && iir.hasLoop() ? iir : null;
    origin = realization.origin();
    input = new double[origin + Chunk.MAX_LENGTH + 2 * Kernels.PAD];
    Arrays.setAll(moments, estimator::moment);
  }

  /** The design that fits the reference: the one-sample predictor that is best in white noise. */
  public FilterDesign quietPredictor() {
    return quietPredictor;
  }

  /** The delay of the filtered angle after some differences. */
  public double delay(int differences) {
    return estimator.delay() + (centred ? 1 : differences / 2.0);
  }

  /** Has the frequency that is emitted wrapped to within half a period of a center. */
  public void wrapFrequency(double period, double center) {
    curves.wrapFrequency(period, center);
  }

  /** The samples so far in the current chunk. */
  public int filled() {
    return filled;
  }

  public long turns() {
    return turns;
  }

  /** Copies out the reference: in the current chunk's index, and less {@link #turns}. */
  public Polynomial reference(Polynomial into) {
    return into.set(reference);
  }

  /** Copies out the phase that the reference expects from the next sample, whole turns and all. */
  public Polynomial expected(Polynomial into) {
    present(into).c0 += (double) turns;
    return into;
  }

  /** Returns whether this design can take a chunk as a run. */
  public boolean canRun() {
    return looped != null;
  }

  /**
   * Makes the chunk just begun a run, which is fed by {@link #feedPredicted} alone. Nothing in it
   * needs the reference to stay near the signal, so it may be long.
   */
  public void beginRun() {
    run = looped.beginLoop();
  }

  public boolean isRunning() {
    return run != null;
  }

  /**
   * Feeds the next {@code count} samples of a run, which have been turned back by the reference.
   * Each is multiplied by a gain and turned back by its own prediction, in place. Its input is that
   * prediction plus its quadrature part.
   *
   * @param sums to which I - 1, Q and their squares are added
   */
  public void feedPredicted(Planar samples, double gain, int count, double[] sums) {
    run.run(samples.re, samples.im, gain, filled, filled + count, input, sums);
    filled += count;
  }

  /**
   * Copies out the reference as it would be had a run ended at a step that has been emitted: in the
   * index from that step, and less {@link #turns}.
   */
  public Polynomial fitAt(int step, Polynomial into) {
    looped.fitAt(step, trend);
    return into.set(reference).shift(step).add(trend);
  }

  /** Writes the reference at each j of a range, wrapped, to out[j]. */
  public void writeReference(int from, int to, float[] out) {
    reference.writeFractions(from, to, out, from);
  }

  /** Feeds the next {@code count} inputs. Input j, less the reference, is scale * residuals[j]. */
  public void feedResiduals(float[] residuals, double scale, int count) {
    KERNELS.widen(residuals, scale, filled, filled + count, input, origin);
    filled += count;
  }

  /** Feeds the next input, less the reference. */
  public void feedResidual(double residual) {
    input[origin + filled++] = residual;
  }

  /** Feeds the next input, less {@link #turns}. */
  public void feed(double value) {
    feedResidual(value - reference.at(filled));
  }

  /** Feeds the next {@code count} angles, each unwrapped to within half a turn of the reference. */
  public void feedAngles(float[] angles, int at, int count) {
    KERNELS.residuals(
        angles, at - filled, reference.copyTo(lanes), filled, filled + count, input, origin);
    filled += count;
  }

  /** Returns the prediction of the next input, less the reference. */
  public double predictNext() {
    if (estimated < (filled & -Chunk.STEP)) {
      estimate();
    }
    return realization.predict(input, filled);
  }

  /**
   * Returns whether a cheap bound puts all the chunk's inputs within a margin of their predictions.
   */
  public boolean isCalm(double margin) {
    return realization.isCalm(input, filled, margin);
  }

  /** Returns whether an input not yet emitted may be further than a margin from its prediction. */
  public boolean strays(double margin) {
    predict();
    return KERNELS.strays(input, origin, predictions, emitted, filled, margin);
  }

  /**
   * Moves each input not yet emitted by whole turns, to within half a turn of its prediction.
   *
   * @param lagged whether the predictor is the estimator, whose response to the reference is late
   */
  public void unwrapSingly(boolean lagged) {
    int end = filled;
    estimated = Math.min(estimated, emitted);
    predicted = Math.min(predicted, emitted);
    for (filled = emitted; filled < end; ) {
      double guess = predictNext();
      if (lagged) {
        guess += scratch.responseOf(reference, moments).at(filled - 1) - reference.at(filled);
      }
      double residual = input[origin + filled];
      feedResidual(residual - Turns.nearest(residual - guess));
    }
  }

  /** Returns the sum of the squared errors of the chunk's predictions. */
  public double squaredInnovations() {
    predict();
    return KERNELS.squaredError(input, origin, predictions, Chunk.LEAD, filled, lanes);
  }

  /** Returns the sum of the squares of the first {@code count} steps between the chunk's inputs. */
  public double squaredSteps(int count) {
    return KERNELS.squaredError(input, origin + 1, input, origin, count, lanes);
  }

  /** Gives a sink the results for the inputs that were fed since the last call. */
  public void emit(TrackSink sink, Quality quality) {
    estimate();
    if (sink.wantsCarrier()) {
      predict();
    }
    curves.setResiduals(estimates, predictions);
    sink.write(curves, quality, emitted, filled);
    emitted = filled;
  }

  /** As {@link #emit}, but writes the results after some backward differences, times a scale. */
  public void emit(int differences, double scale, double[] out, int at) {
    estimate();
    curves.setResiduals(estimates, null);
    curves.writeDifferences(differences, scale, 0, emitted, filled, out, at);
    emitted = filled;
  }

  /**
   * Lets samples go by with nothing fed, and gives a sink the reference for them. It may follow
   * only a restart or {@link #skipChunk}.
   */
  public void coast(int count, TrackSink sink, Quality quality) {
    curves.setResiduals(null, null);
    sink.write(curves, quality, filled, filled + count);
    filled += count;
  }

  /** Ends a chunk in which the filter has only coasted, and begins the next. */
  public void skipChunk() {
    reference.shift(filled);
    history.skip(filled);
    rewind();
    beginChunk();
  }

  /** Coasts for any number of samples, a chunk for each. */
  public void hold(int count, TrackSink sink, Quality quality) {
    for (int j = 0; j < count; j++) {
      coast(1, sink, quality);
      skipChunk();
    }
  }

  /** Ends a chunk of whole steps, and moves the residual's trend into the reference. */
  public void endChunk() {
    endChunk(null, 0);
  }

  /**
   * The same, but lets chunks grow.
   *
   * @param tolerance as {@link ChunkGrowth#steer} takes it
   * @return the correction to the reference's phase, in turns
   */
  public double endChunk(ChunkGrowth growth, double tolerance) {
    estimate();
    double start = reference.c0;
    realization.fit(input, filled, trend);
    reference.shift(filled);
    if (growth != null) {
      growth.steer(filled, start, reference, trend, tolerance);
    }
    realization.subtract(input, trend);
    reference.add(trend);
    scratch.responseOf(trend, moments);
    for (int back = 1; back <= Chunk.LEAD; back++) {
      estimates[Chunk.LEAD - back] = estimates[Chunk.LEAD + filled - back] - scratch.at(-back);
    }
    history.record(filled, turns, reference.c0);
    rewind();
    return trend.c0;
  }

  /** Begins a chunk, moving whole turns from the reference to the count. Returns how many. */
  public double beginChunk() {
    double whole = Turns.nearest(reference.c0);
    reference.c0 -= whole;
    turns += (long) whole;
    publish();
    return whole;
  }

  /** Begins a chunk of values that are no angles, and so have no turns. */
  public void beginPlainChunk() {
    publish();
  }

  /** Adds a polynomial, in the chunk's index, to the whole of the input so far. */
  public void add(Polynomial p) {
    reference.add(p);
    publish();
  }

  /** Between two chunks, takes another alias: lowers the frequency by whole turns a sample. */
  public void fold(double whole) {
    reference.c1 -= whole;
    history.clear();
  }

  /** Says that the count of turns has broken, so that no filter may start from the past. */
  public void forgetPast() {
    history.clear();
  }

  /** Starts from nothing. */
  public void reset() {
    history.clear();
    restart(scratch.clear(), 0);
  }

  /** Starts a chunk as if the input had always been a polynomial. With a constant, that is 5.7. */
  public void restart(Polynomial phase, long wholeTurns) {
    reference.set(phase).truncate(referenceDegree);
    turns = wholeTurns;
    realization.clear(input);
    Arrays.fill(estimates, 0, Chunk.LEAD + 1, 0);
    rewind();
    publish();
  }

  /** Starts again on the reference, moved by under half a turn to meet the first angle (5.7). */
  public void restartAt(double angle) {
    reference.c0 += Turns.wrap(angle - reference.c0);
    restart(reference, turns);
  }

  /** Carries on from another filter's next sample. */
  public void restart(PhaseState state) {
    state.phase(reference);
    if (state.restore(history)) {
      history.refit(reference, state.turns(), referenceDegree);
    }
    restart(reference, state.turns());
  }

  /** Returns the samples of unbroken track that must pass before another filter can carry on. */
  public long samplesBefore(double nextTimescale) {
    return history.isNeededFor(nextTimescale)
        ? Math.max(0, (long) nextTimescale - history.age())
        : 0;
  }

  /** Returns the track at the next sample. {@code fed} is false while the filter coasts. */
  public PhaseState state(boolean fed) {
    present(scratch);
    if (fed && run == null && filled > estimator.timescale() / 2) {
      // So far into a chunk, the reference alone has drifted.
      scratch.c0 += estimates[Chunk.LEAD + filled - 1];
    }
    return new PhaseState(scratch, turns, history, filled);
  }

  /**
   * Fits the reference to the inputs up to now, and returns the state; this filter is then spent.
   * The last fit may be many timescales old, and its noise grows fast with age. A chunk can end
   * only on a whole step, so predictions fill the step and the index is then moved back.
   */
  public PhaseState finalState() {
    int bridged = 0;
    if (filled > 0) {
      for (; filled % Chunk.STEP != 0; bridged++) {
        feedResidual(predictNext());
      }
      endChunk();
    }
    return new PhaseState(scratch.set(reference).shift(-bridged), turns, history, -bridged);
  }

  /** The reference from the next sample. That of a run may have drifted, and is fitted anew. */
  private Polynomial present(Polynomial into) {
    return run == null
        ? into.set(reference).shift(filled)
        : fitAt(filled & -Chunk.STEP, into).shift(filled % Chunk.STEP);
  }

  private void estimate() {
    if (estimated < filled) {
      realization.estimate(input, estimated, filled, estimates);
      estimated = filled;
    }
  }

  private void predict() {
    estimate();
    if (predicted < filled) {
      realization.predict(input, predicted, filled, predictions);
      predicted = filled;
    }
  }

  private void rewind() {
    run = null;
    filled = 0;
    estimated = 0;
    predicted = 0;
    emitted = 0;
  }

  /** Brings the curves up to date with the reference. */
  private void publish() {
    curves.setTurns(turns);
    curves.setCarrier(reference);
    scratch.responseOf(reference, moments);
    curves.setPolynomial(0, centred ? scratch.shift(-1) : scratch);
    for (int order = 1; order <= 2; order++) {
      curves.setPolynomial(
          order, centred ? scratch.derivativeOf(scratch) : scratch.differenceOf(scratch));
    }
  }
}
