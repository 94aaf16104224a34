package org.phasetrack.core;

import java.util.Arrays;
import org.phasetrack.core.ReferencedFilter.Predictor;

/**
 * The paper's tracker (5.6, 5.7): each angle is unwrapped to lie within half a turn of its
 * prediction.
 *
 * <p>That is a recurrence from sample to sample, and slow. So a chunk is unwrapped against the
 * reference instead, and filtered. Unless it is so calm that it must be right, it is checked
 * against the predictions, and if one fails it is redone a sample at a time. Either way the inputs
 * to the filter have the same bits.
 */
final class PaperEngine extends Engine {
  /** Under half a turn, so that rounding never decides between the two ways. */
  private static final double SURELY_RIGHT = 0.499;

  /** Mean squared innovations in turns; noise alone gives 1/12. */
  private static final double LOCK_BELOW = 0.045;

  private static final double UNLOCK_ABOVE = 0.06;

  /** In turns per sample. A track that has run this far on noise starts again, to stay finite. */
  private static final double RUNAWAY = 0x1p20;

  private static final double CRUISE_TURNS = 0.04;
  private static final int LEAST_MEMORY = 64;

  private final Realization realization = filter.realization;
  private final float[] angles = new float[Planar.BATCH + Kernels.PAD];
  private final float[] previous;
  private final boolean lagged;
  private final Cruise cruise;

  /** 0 where the reference is used as the carrier, and so must stay close. */
  private final double tolerance;

  private final double memory;
  private final double noisePerInnovation;
  private final double innovationPerDifference;
  private int unstarted;
  private boolean seeded;
  private boolean calm;

  /** How many of the chunk's predictions have been computed. */
  private int predicted;

  private double innovation;
  private double averaged;

  PaperEngine(FilterSpec spec, Settings settings, boolean centred, Segment.Sink sink) {
    super(
        new ReferencedFilter(
            spec,
            spec.degree(),
            settings.unwrapWith() == UnwrapWith.ESTIMATOR ? Predictor.ESTIMATOR : Predictor.PAPER,
            centred),
        sink);
    previous = new float[settings.preDifferences()];
    lagged = settings.unwrapWith() == UnwrapWith.ESTIMATOR;
    cruise = new Cruise(ReferencedFilter.chunkLength(spec.timescale(), 16), spec.degree());
    tolerance = centred ? 0 : CRUISE_TURNS;
    memory = Math.max(LEAST_MEMORY, spec.timescale());
    double gain = filter.estimator.predictor().noiseGain(previous.length);
    double[] amplified = {1, 2, 6, 20, 70, 252};
    noisePerInnovation = 2 * Turns.RADIANS * Turns.RADIANS / (amplified[previous.length] + gain);
    innovationPerDifference = (amplified[previous.length] + gain) / amplified[previous.length + 1];
    segment.carrier.residual = realization.predictions;
  }

  @Override
  void reset() {
    super.reset();
    Arrays.fill(previous, 0);
    unstarted = previous.length + 1;
    cruise.stop();
    seeded = false;
    innovation = 0;
    averaged = 0;
  }

  @Override
  void seed(Polynomial expected, boolean phaseKnown) {
    super.seed(expected, phaseKnown);
    seeded = phaseKnown;
  }

  @Override
  void takeOver(Engine old) {
    super.takeOver(old);
    PaperEngine paper = (PaperEngine) old;
    System.arraycopy(paper.previous, 0, previous, 0, previous.length);
    unstarted = paper.unstarted;
    seeded = paper.seeded;
    innovation = paper.innovation;
    averaged = Math.min(memory, paper.averaged);
  }

  @Override
  void process(Planar samples, int count) {
    KERNELS.angles(samples.re, samples.im, 0, count, 0, angles);
    difference(count);
    int done = unstarted > 0 ? start(count) : 0;
    while (done < count) {
      int from = filter.filled;
      int to = Math.min(cruise.length, from + count - done);
      unwrap(done - from, from, to);
      sink.write(segment, from, to);
      done += to - from;
      filter.filled = to;
      if (to == cruise.length) {
        endChunk();
      }
    }
  }

  private void difference(int count) {
    for (int order = 0; order < previous.length; order++) {
      float last = previous[order];
      for (int j = 0; j < count; j++) {
        float angle = angles[j];
        angles[j] = (float) Turns.wrap(angle - last);
        last = angle;
      }
      previous[order] = last;
    }
  }

  /** Waits for the first whole difference and starts on it (5.7). Returns the samples waited. */
  private int start(int count) {
    int waited = Math.min(count, unstarted - 1);
    hold(waited);
    unstarted -= waited;
    if (waited < count) {
      unstarted = 0;
      if (!seeded) {
        filter.reference.c0 += Turns.wrap(angles[waited] - filter.reference.c0);
        filter.restart();
      }
    }
    return waited;
  }

  private void unwrap(int at, int from, int to) {
    double[] input = realization.input;
    int origin = realization.origin;
    KERNELS.residuals(angles, at, filter.reference, from, to, input, origin);
    realization.estimate(from, to);
    calm = !lagged && realization.isCalm(to, SURELY_RIGHT);
    predicted = from == 0 ? 0 : predicted;
    if (calm && !sink.wantsCarrier()) {
      return;
    }
    realization.predict(predicted, to);
    predicted = to;
    if (lagged || KERNELS.strays(input, origin, realization.predictions, from, to, SURELY_RIGHT)) {
      for (int j = from; j < to; j++) {
        double guess = realization.predict(j);
        if (lagged) {
          guess += filter.estimatedReference(j - 1) - filter.reference.at(j);
        }
        input[origin + j] -= Turns.nearest(input[origin + j] - guess);
      }
      realization.estimate(from, to);
      realization.predict(from, to);
    }
  }

  /** The sum of squared innovations. In a calm chunk, the input's own differences tell the same. */
  private double squaredInnovations(int chunk) {
    double[] input = realization.input;
    int origin = realization.origin;
    if (!calm) {
      return KERNELS.squaredError(input, origin, realization.predictions, Curve.LEAD, chunk);
    }
    int count = chunk - StepMatrix.STEP;
    double squares = KERNELS.squaredError(input, origin + 1, input, origin, count);
    return squares * innovationPerDifference * chunk / count;
  }

  private void endChunk() {
    int chunk = cruise.length;
    double squares = squaredInnovations(chunk);
    averaged = averaged + chunk < memory ? averaged + chunk : memory;
    innovation += (squares - chunk * innovation) / Math.max(chunk, averaged);
    segment.snr = 1 / (noisePerInnovation * innovation);
    filter.endChunk(cruise, calm && segment.locked ? tolerance : 0);
    if (Math.abs(filter.reference.c1) > RUNAWAY) {
      filter.reference.clear();
      filter.restart();
      innovation = 1;
    }
    if (segment.locked && innovation > UNLOCK_ABOVE) {
      setLocked(false);
      loseCount();
    } else if (innovation < LOCK_BELOW && averaged >= LEAST_MEMORY) {
      setLocked(true);
    }
    filter.carryTurns();
    filter.publish();
  }
}
