package org.phasetrack.core.internal.lock;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.ChunkGrowth;
import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.filter.ReferencedFilter.Predictor;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * The paper's tracker (5.6, 5.7): each angle is unwrapped to lie within half a turn of its
 * prediction.
 *
 * <p>That is a recurrence from sample to sample, and slow. So a chunk is unwrapped against the
 * reference instead, and filtered. A chunk is calm if a cheap bound shows that this must be right.
 * Any other is checked against the predictions, and if one fails it is redone a sample at a time.
 * Either way the inputs to the filter have the same bits.
 */
public final class PaperEngine extends FilteringEngine {
  /** Under half a turn, so that rounding never decides between the two ways. */
  private static final double SURELY_RIGHT = 0.499;

  /**
   * The mean squared innovation, or error of prediction, in turns squared, below which the track is
   * locked. Noise alone is uniform over a turn, and gives 1/12. See {@link #LEAST_MEMORY}.
   */
  private static final double LOCK_BELOW = 0.045;

  /** This is a choice for hysteresis: 1.5 rad rms, where a lock needs 1.3 and noise gives 1.8. */
  private static final double UNLOCK_ABOVE = 0.06;

  /** In turns per sample. A track that has run this far on noise starts again, to stay finite. */
  private static final double RUNAWAY = 0x1p20;

  /**
   * The correction in turns below which chunks grow. It is a choice, about a twelfth of the half
   * turn that unwraps. Every angle is still checked, so it cannot cause a wrong turn.
   */
  private static final double GROWTH_TURNS = 0.04;

  /**
   * A squared innovation of noise has a variance of 1/180. So the mean of this many is (1/12 -
   * 0.045) * sqrt(180 * 64) = 4.1 deviations above {@link #LOCK_BELOW}.
   */
  private static final int LEAST_MEMORY = 64;

  /** The variance of white noise after k differences: the binomial coefficient (2k, k). */
  private static final double[] AMPLIFIED = {1, 2, 6, 20, 70, 252};

  /** The least chunk is two steps, so that a calm one has differences to measure. */
  private static final int LEAST_CHUNK = 2 * Chunk.STEP;

  private final float[] angles = new float[Planar.BATCH + Kernels.PAD];
  private final float[] previous;
  private final Polynomial scratch = new Polynomial();
  private LockPlan plan;
  private ChunkGrowth growth;
  private double memory;
  private double noisePerInnovation;
  private double innovationPerDifference;
  private int unstarted;
  private boolean seeded;
  private boolean calm;
  private double innovation;
  private double averaged;

  public PaperEngine(LockPlan plan, TrackSink sink) {
    super(plan, filterFor(plan), sink);
    previous = new float[plan.preDifferences()];
    adopt(plan);
  }

  private static ReferencedFilter filterFor(LockPlan plan) {
    return new ReferencedFilter(
        plan.estimator(),
        plan.estimator().spec().degree(),
        plan.unwrapsWithEstimator() ? Predictor.ESTIMATOR : Predictor.PAPER,
        plan.centred());
  }

  private void adopt(LockPlan next) {
    plan = next;
    growth =
        new ChunkGrowth(
            Chunk.length(next.timescale(), LEAST_CHUNK), next.estimator().spec().degree());
    memory = Math.max(LEAST_MEMORY, next.timescale());
    averaged = Math.min(memory, averaged);
    double gain =
        AMPLIFIED[previous.length] + next.estimator().predictor().noiseGain(previous.length);
    noisePerInnovation = 2 * Turns.RADIANS * Turns.RADIANS / gain;
    innovationPerDifference = gain / AMPLIFIED[previous.length + 1];
  }

  @Override
  public void reset() {
    super.reset();
    Arrays.fill(previous, 0);
    unstarted = previous.length + 1;
    growth.stop();
    seeded = false;
    innovation = 0;
    averaged = 0;
  }

  @Override
  public void seed(Polynomial expected, boolean phaseKnown) {
    super.seed(expected, phaseKnown);
    seeded = phaseKnown;
  }

  @Override
  public Retuning prepare(LockPlan next) {
    ReferencedFilter nextFilter = filterFor(next);
    return new Retuning(
        locked() ? filter().samplesBefore(next.timescale()) : 0,
        () -> {
          handOver(next, nextFilter);
          adopt(next);
        });
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    Kernels.FASTEST.angles(samples.re, samples.im, 0, count, 0, angles);
    difference(count);
    int done = unstarted > 0 ? start(count) : 0;
    while (done < count) {
      int length = Math.min(growth.length() - filter().filled(), count - done);
      unwrap(done, length);
      emit();
      done += length;
      if (filter().filled() == growth.length()) {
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
        filter().restartAt(angles[waited]);
      }
    }
    return waited;
  }

  private void unwrap(int at, int count) {
    ReferencedFilter filter = filter();
    boolean lagged = plan.unwrapsWithEstimator();
    filter.feedAngles(angles, at, count);
    calm = !lagged && filter.isCalm(SURELY_RIGHT);
    if (lagged || (!calm && filter.strays(SURELY_RIGHT))) {
      filter.unwrapSingly(lagged);
    }
  }

  /** The sum of squared innovations. In a calm chunk, the input's own differences tell the same. */
  private double squaredInnovations(int chunk) {
    int count = chunk - Chunk.STEP;
    return calm
        ? filter().squaredSteps(count) * innovationPerDifference * chunk / count
        : filter().squaredInnovations();
  }

  private void endChunk() {
    ReferencedFilter filter = filter();
    int chunk = growth.length();
    double squares = squaredInnovations(chunk);
    averaged = averaged + chunk < memory ? averaged + chunk : memory;
    innovation += (squares - chunk * innovation) / Math.max(chunk, averaged);
    setSnr(1 / (noisePerInnovation * innovation));
    // Behind a span's filter the reference is used as the carrier, and so must stay close.
    filter.endChunk(growth, calm && locked() && !plan.centred() ? GROWTH_TURNS : 0);
    if (Math.abs(filter.reference(scratch).c1) > RUNAWAY) {
      filter.restart(scratch.clear(), filter.turns());
      innovation = 1;
    }
    if (innovation > UNLOCK_ABOVE) {
      setLocked(false);
    } else if (innovation < LOCK_BELOW && averaged >= LEAST_MEMORY) {
      setLocked(true);
    }
    filter.beginChunk();
  }
}
