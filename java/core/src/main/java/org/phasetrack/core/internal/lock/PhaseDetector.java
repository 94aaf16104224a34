package org.phasetrack.core.internal.lock;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.ChunkGrowth;
import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Measures each sample's phase against the prediction, as the input of a filter.
 *
 * <p>In little noise the measure is the angle, which is exact. In more it is the quadrature part
 * over the amplitude, which loses nothing below 0 dB, where the angle loses decibels.
 *
 * <p>The prediction is the reference, extrapolated over a whole chunk, which keeps sine and cosine
 * out of the feedback path. Chunks shrink as that grows less accurate. Below the shortest, each
 * sample gets its own prediction. In noise, a <i>run</i> of such samples takes the place of the
 * shortest chunks, since ending one of those costs more than predicting its samples does.
 */
final class PhaseDetector {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final int SHORTEST = Chunk.STEP;

  /**
   * The noise, over the carrier's power, below which the angle is used. The angle's variance is
   * then at most 0.3 dB above the quadrature part's, which is half the noise.
   */
  private static final double CLEAN = 0.12;

  /**
   * A sample with I and Q both below this says nothing of a clean carrier's angle, and counts as no
   * error. At the noise of {@link #CLEAN}, that discards 0.3% of a carrier's samples.
   * ChunkGrowthTest.dropoutIsSeenAtOnceAndMostlyKeepsTheTurnCount fails without it.
   */
  private static final float GATE = 0.35f;

  /**
   * The mean square of the correction after a chunk, above which chunks shrink: 0.045 rad^2, in
   * turns squared. It is empirical: ChunkGrowthTest.dropoutIsSeenAtOnceAndMostlyKeepsTheTurnCount
   * fails at ten times this.
   */
  private static final double GREATEST_DRIFT = 0.045 / (Turns.RADIANS * Turns.RADIANS);

  /**
   * Above this variance of the prediction, in rad^2, a slip is near enough that only a fifth of
   * that drift is allowed. It is a loop SNR of 13 dB. Both are choices that no test calibrates.
   */
  private static final double WEAK = 0.05;

  /**
   * About how much the drift grows as a chunk doubles. It is empirical:
   * AutoRobustnessTest.shortDropoutKeepsTheTurnCount fails at 1.
   */
  private static final double GROWTH = 3;

  /**
   * A run ends when the amplitude has moved by this share, because its impulses are clipped at a
   * level set when it began. It is a choice: twice the error of the amplitude's own average.
   */
  private static final double RUN_LEVEL = 0.1;

  /**
   * So many chunks after a restart are never runs, which measure the drift only once each. The
   * drift's average has then lost all but 1% of the value that it starts from.
   */
  private static final int SETTLING_CHUNKS = 16;

  /** The length of the current chunk. */
  private int chunk;

  /** The longest chunk, before any {@link ChunkGrowth}. */
  private final int longest;

  private final float[] turns = new float[Chunk.MAX_LENGTH + Kernels.PAD];
  private final Planar z = new Planar(Chunk.MAX_LENGTH);
  private final double timescale;
  private final float[] sums = new float[3];
  private final double[] stepSums = new double[3];
  private float gain;
  private float limit;
  private boolean clean;
  private boolean singly;
  private double drift;
  private int unsettled;

  PhaseDetector(double timescale) {
    this.timescale = timescale;
    longest = Chunk.length(timescale / 2, SHORTEST);
  }

  int chunk() {
    return chunk;
  }

  int longest() {
    return longest;
  }

  /** Until the next restart, uses chunks of about so many samples. */
  void fixChunk(double samples) {
    chunk = Chunk.length(samples, SHORTEST);
  }

  /** Starts with the shortest chunks. */
  void restart() {
    chunk = SHORTEST;
    singly = true;
    Arrays.fill(stepSums, 0);
    drift = GREATEST_DRIFT;
    unsettled = SETTLING_CHUNKS;
  }

  /** How many samples ahead the predictions are made, on average. */
  int lead() {
    return singly ? 0 : chunk / 2;
  }

  void setLevel(double amplitude, double noise) {
    // The floor keeps the gain finite in a float.
    gain = (float) (1 / Math.max(amplitude, 0x1p-120));
    // The limit is on |I| + |Q|. The 3 is about twice the most that the carrier gives, and 3.5
    // deviations of the noise on top clip under one sample in 1000.
    limit = (float) (3 + 3.5 * Math.sqrt(noise));
    clean = noise < CLEAN;
  }

  /** Turns a filter's next samples back by its reference, and clips impulses. */
  void rotate(ReferencedFilter filter, Planar samples, int at, int count) {
    int from = filter.filled();
    filter.writeReference(from, from + count, turns);
    samples.rotate(at - from, turns, from, from + count, gain, limit, z);
  }

  /** Feeds the next rotated samples to the filter. */
  void measure(ReferencedFilter filter, int count) {
    int from = filter.filled();
    if (singly) {
      measureSingly(filter, from, from + count);
    } else if (clean) {
      KERNELS.angles(z.re, z.im, from, from + count, GATE, turns);
      filter.feedResiduals(turns, 1, count);
    } else {
      filter.feedResiduals(z.im, 1 / Turns.RADIANS, count);
    }
  }

  /** Returns whether the next chunk would be better as a run. */
  boolean wantsRun(double amplitude) {
    return chunk == SHORTEST && !clean && unsettled == 0 && suits(amplitude);
  }

  /** Feeds the next rotated samples of a run, all in one step, at the latest amplitude. */
  void measureRun(ReferencedFilter filter, int count, double amplitude) {
    filter.feedPredicted(z, 1 / (gain * amplitude), count, stepSums);
  }

  /** Copies out the sums of the step of a run that has just ended, and starts the next. */
  void endStep(Sums into) {
    into.set(Chunk.STEP, stepSums[0], stepSums[1], stepSums[2]);
    stepSums[0] = 0;
    stepSums[1] = 0;
    stepSums[2] = 0;
  }

  /** Returns whether an amplitude is near enough to that last set for a run to go on. */
  boolean suits(double amplitude) {
    return Math.abs(gain * amplitude - 1) < RUN_LEVEL;
  }

  /** Gives a test the rotated samples in a range, and returns whether its verdict is in. */
  boolean show(PhaseStepTest test, int from, int to) {
    return test.add(z, from, to);
  }

  /** Sums the rotated samples in a range whose length is a power of two. */
  Sums sum(int from, int to, Sums into) {
    KERNELS.sum(z.re, z.im, from, to - from, sums);
    into.set(to - from, sums[0], sums[1], sums[2]);
    return into;
  }

  boolean isAtLongest() {
    return chunk == longest && !singly;
  }

  /**
   * Chooses the next chunk's length from the correction that the last one made.
   *
   * @param variance of a one-sample prediction, in rad^2: the greater it is, the less drift is
   *     allowed
   */
  void adapt(double correction, double variance) {
    unsettled = Math.max(0, unsettled - 1);
    // The drift is averaged over four chunks. Chunks lengthen only if that would leave it under
    // half the limit, so that they do not go back and forth.
    drift += (correction * correction - drift) / 4;
    double greatest = GREATEST_DRIFT * (clean ? GROWTH : variance < WEAK ? 1 : 0.2);
    if (drift > greatest) {
      singly = chunk == SHORTEST;
      if (!singly) {
        chunk /= 2;
        drift /= GROWTH;
      }
    } else if (singly) {
      singly = drift > greatest / 2 || timescale < 2 * SHORTEST;
    } else if (chunk < longest && drift < greatest / (2 * GROWTH)) {
      chunk *= 2;
      drift *= GROWTH;
    }
  }

  private void measureSingly(ReferencedFilter filter, int from, int to) {
    for (int j = from; j < to; j++) {
      double predicted = filter.predictNext();
      float turn = (float) Turns.wrap(predicted);
      float cos = Trig.cosine(turn);
      float sin = Trig.sine(turn);
      float re = z.re[j] * cos + z.im[j] * sin;
      float im = z.im[j] * cos - z.re[j] * sin;
      z.re[j] = re;
      z.im[j] = im;
      double error = clean ? Trig.arctangent(im, re, GATE) : im * (1 / Turns.RADIANS);
      filter.feedResidual(predicted + error);
    }
  }
}
