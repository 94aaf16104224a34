package org.phasetrack.core;

import org.phasetrack.core.ReferencedFilter.Predictor;

/**
 * For a frequency that jumps: unwraps with no model of the phase, so there is nothing to acquire or
 * lose, and then applies the paper's estimator.
 *
 * <p>Unwrapping each angle against the last is a plain discriminator, which clicks by a turn when
 * noise carries a sample round the origin. So in noise each angle is unwrapped against a guide: a
 * one-pole filter, tuned to the recent mean frequency, that remembers a fraction of a timescale.
 */
final class FskEngine extends Engine {
  /** The guide's memory is set to lift it to this SNR. */
  private static final double GUIDE_SNR = 12;

  private static final double LONGEST_MEMORY = 4;

  /** A step of the guide this large, in turns, could have gone either way. */
  private static final double DOUBTFUL = 0.35;

  private final Realization realization = filter.realization;
  private final EnvelopeMonitor monitor;
  private final int chunk;
  private final Planar guide = new Planar(Planar.BATCH);
  private final float[] angles = new float[Planar.BATCH + Kernels.PAD];
  private final float[] guideAngles = new float[Planar.BATCH + Kernels.PAD];
  private State state = new State();

  /** What passes from sample to sample. */
  private static final class State {
    double lastRe;
    double lastIm;
    double lagRe;
    double lagIm;
    double poleRe;
    double poleIm;
    double guideRe;
    double guideIm;
    double step;
    double unwrapped;
    boolean started;
    boolean doubtful;
  }

  FskEngine(FilterSpec spec, double colour, Segment.Sink sink) {
    super(new ReferencedFilter(spec, spec.degree(), Predictor.QUIET, true), sink);
    monitor = new EnvelopeMonitor(spec.timescale(), colour);
    chunk = ReferencedFilter.chunkLength(spec.timescale(), 4 * EnvelopeMonitor.BLOCK);
    segment.carrier.residual = realization.predictions;
    segment.curves[1].period = 1;
  }

  @Override
  void reset() {
    super.reset();
    monitor.reset();
    state = new State();
  }

  @Override
  void takeOver(Engine old) {
    super.takeOver(old);
    FskEngine fsk = (FskEngine) old;
    monitor.takeOver(fsk.monitor);
    state = fsk.state;
  }

  @Override
  long waitBefore(Engine next) {
    return 0;
  }

  @Override
  void process(Planar samples, int count) {
    KERNELS.angles(samples.re, samples.im, 0, count, 0, angles);
    for (int done = 0; done < count; ) {
      int from = filter.filled;
      int length = Math.min(count - done, monitor.remaining());
      int to = from + length;
      follow(samples, done, length);
      unwrap(done, from, length);
      realization.estimate(from, to);
      if (sink.wantsCarrier()) {
        realization.predict(from, to);
      }
      sink.write(segment, from, to);
      filter.filled = to;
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
      double re = x + s.poleRe * s.guideRe - s.poleIm * s.guideIm;
      s.guideIm = y + s.poleRe * s.guideIm + s.poleIm * s.guideRe;
      s.guideRe = re;
      guide.re[j] = (float) re;
      guide.im[j] = (float) s.guideIm;
    }
    KERNELS.angles(guide.re, guide.im, 0, length, 0, guideAngles);
  }

  private void unwrap(int at, int from, int length) {
    State s = state;
    if (!s.started) {
      s.started = true;
      filter.reference.c0 += Turns.wrap(angles[at] - filter.reference.c0);
      filter.restart();
      s.unwrapped = filter.reference.c0;
    }
    for (int j = 0; j < length; j++) {
      double surprise = Turns.wrap(guideAngles[j] - s.unwrapped - s.step);
      s.doubtful |= Math.abs(surprise) > DOUBTFUL;
      s.unwrapped += s.step + surprise;
      double angle = s.unwrapped + Turns.wrap(angles[at + j] - guideAngles[j]);
      realization.input[realization.origin + from + j] = angle - filter.reference.at(from + j);
    }
  }

  private void endBlock() {
    segment.snr = monitor.snr();
    if (segment.locked && !monitor.present()) {
      loseCount();
    }
    setLocked(monitor.present());
    tuneGuide();
    if (filter.filled == chunk) {
      if (state.doubtful && segment.locked) {
        sink.mark(Event.SLIP);
      }
      state.doubtful = false;
      filter.endChunk();
      long before = segment.turns;
      filter.carryTurns();
      state.unwrapped -= (double) (segment.turns - before);
      filter.publish();
    }
  }

  private void tuneGuide() {
    State s = state;
    double timescale = filter.spec.timescale();
    double memory = Math.min(GUIDE_SNR / segment.snr, Math.min(LONGEST_MEMORY, timescale / 6));
    double size = Math.sqrt(s.lagRe * s.lagRe + s.lagIm * s.lagIm);
    boolean tuned = size > 0;
    double radius = tuned && memory > 1 ? (1 - 1 / memory) / size : 0;
    s.poleRe = radius * s.lagRe;
    s.poleIm = radius * s.lagIm;
    s.step = tuned ? Trig.arctangent((float) (s.lagIm / size), (float) (s.lagRe / size)) : 0;
    double kept = 1 - EnvelopeMonitor.BLOCK / Math.max(4.0 * EnvelopeMonitor.BLOCK, 2 * timescale);
    s.lagRe *= kept;
    s.lagIm *= kept;
  }
}
