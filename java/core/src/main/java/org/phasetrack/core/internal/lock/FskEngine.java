package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.filter.ReferencedFilter.Predictor;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * For a frequency that jumps: unwraps with no model of the phase, so there is nothing to acquire or
 * lose, and then applies the paper's estimator.
 *
 * <p>Unwrapping each angle against the last is a plain discriminator, which clicks by a turn when
 * noise carries a sample round the origin. So in noise each angle is unwrapped against a running
 * average: a one-pole filter, tuned to the recent mean frequency, that remembers a fraction of a
 * timescale.
 */
public final class FskEngine extends FilteringEngine {
  /**
   * The average's memory, in samples, is this over the SNR. It is empirical: the bit errors in
   * FskEngineTest exceed their bounds at 2.
   */
  private static final double AVERAGE_SNR = 12;

  /**
   * In samples. The memory is also at most a sixth of a timescale, so that the average keeps up
   * with a jump in frequency. Both are empirical: FskEngineTest fails at a quarter of either.
   */
  private static final double LONGEST_MEMORY = 4;

  /**
   * A step of the average this far from the one expected, in turns, could have gone either way, and
   * is marked as a slip. It is a choice, short of the half turn at which the two ways are equally
   * likely. FskTest fails if it is so low that a clean signal is marked.
   */
  private static final double DOUBTFUL = 0.35;

  private static final Kernels KERNELS = Kernels.FASTEST;

  private final Polynomial reference = new Polynomial();
  private double timescale;
  private EnvelopeMonitor monitor;
  private int chunk;
  private final Planar average = new Planar(Planar.BATCH);
  private final float[] angles = new float[Planar.BATCH + Kernels.PAD];
  private final float[] averageAngles = new float[Planar.BATCH + Kernels.PAD];
  private State state = new State();

  /** What passes from sample to sample. */
  private static final class State {
    double lastRe;
    double lastIm;
    double lagRe;
    double lagIm;
    double poleRe;
    double poleIm;
    double averageRe;
    double averageIm;
    double step;
    double unwrapped;
    boolean started;
    boolean doubtful;
  }

  public FskEngine(LockPlan plan, TrackSink sink) {
    super(plan, filterFor(plan), sink);
    adopt(plan);
  }

  private static ReferencedFilter filterFor(LockPlan plan) {
    ReferencedFilter filter =
        new ReferencedFilter(
            plan.estimator(), plan.estimator().spec().degree(), Predictor.QUIET, true);
    filter.wrapFrequency(1, 0);
    return filter;
  }

  private void adopt(LockPlan plan) {
    timescale = plan.timescale();
    monitor = new EnvelopeMonitor(timescale, plan.oversampling());
    chunk = Chunk.length(timescale, 4 * EnvelopeMonitor.BLOCK);
  }

  @Override
  public void reset() {
    super.reset();
    monitor.reset();
    state = new State();
  }

  @Override
  public Retuning prepare(LockPlan next) {
    ReferencedFilter nextFilter = filterFor(next);
    return new Retuning(
        0,
        () -> {
          EnvelopeMonitor old = monitor;
          handOver(next, nextFilter);
          adopt(next);
          monitor.takeOver(old);
        });
  }

  @Override
  public void process(Planar samples, Planar unraised, int count) {
    KERNELS.angles(samples.re, samples.im, 0, count, 0, angles);
    for (int done = 0; done < count; ) {
      int length = Math.min(count - done, monitor.remaining());
      follow(samples, done, length);
      unwrap(done, length);
      emit();
      if (monitor.add(samples, done, length)) {
        endBlock();
      }
      done += length;
    }
  }

  private void follow(Planar samples, int at, int length) {
    State s = state;
    for (int j = 0; j < length; j++) {
      double x = samples.re[at + j];
      double y = samples.im[at + j];
      s.lagRe += x * s.lastRe + y * s.lastIm;
      s.lagIm += y * s.lastRe - x * s.lastIm;
      s.lastRe = x;
      s.lastIm = y;
      double re = x + s.poleRe * s.averageRe - s.poleIm * s.averageIm;
      s.averageIm = y + s.poleRe * s.averageIm + s.poleIm * s.averageRe;
      s.averageRe = re;
      average.re[j] = (float) re;
      average.im[j] = (float) s.averageIm;
    }
    KERNELS.angles(average.re, average.im, 0, length, 0, averageAngles);
  }

  private void unwrap(int at, int length) {
    State s = state;
    if (!s.started) {
      s.started = true;
      filter().restartAt(angles[at]);
      s.unwrapped = filter().reference(reference).c0;
    }
    for (int j = 0; j < length; j++) {
      double surprise = Turns.wrap(averageAngles[j] - s.unwrapped - s.step);
      s.doubtful |= Math.abs(surprise) > DOUBTFUL;
      s.unwrapped += s.step + surprise;
      double angle = s.unwrapped + Turns.wrap(angles[at + j] - averageAngles[j]);
      filter().feed(angle);
    }
  }

  private void endBlock() {
    setSnr(monitor.snr());
    setLocked(monitor.present());
    tuneAverage();
    if (filter().filled() == chunk) {
      if (state.doubtful && locked()) {
        markSlip();
      }
      state.doubtful = false;
      filter().endChunk();
      state.unwrapped -= filter().beginChunk();
    }
  }

  private void tuneAverage() {
    State s = state;
    double memory = Math.min(AVERAGE_SNR / monitor.snr(), Math.min(LONGEST_MEMORY, timescale / 6));
    double size = Math.sqrt(s.lagRe * s.lagRe + s.lagIm * s.lagIm);
    boolean tuned = size > 0;
    double radius = tuned && memory > 1 ? (1 - 1 / memory) / size : 0;
    s.poleRe = radius * s.lagRe;
    s.poleIm = radius * s.lagIm;
    s.step = tuned ? Trig.arctangent((float) (s.lagIm / size), (float) (s.lagRe / size)) : 0;
    // The mean frequency is taken over two timescales, and at least four blocks.
    double kept = 1 - EnvelopeMonitor.BLOCK / Math.max(4.0 * EnvelopeMonitor.BLOCK, 2 * timescale);
    s.lagRe *= kept;
    s.lagIm *= kept;
  }
}
