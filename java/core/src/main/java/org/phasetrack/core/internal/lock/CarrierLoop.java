package org.phasetrack.core.internal.lock;

import org.phasetrack.core.Event;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.filter.ChunkGrowth;
import org.phasetrack.core.internal.filter.PhaseState;
import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * The loop that holds a carrier with one filter: it measures each sample's phase against the
 * prediction, feeds that to the filter, and tests each chunk for the carrier being lost.
 */
final class CarrierLoop {
  enum Outcome {
    HELD,
    /** The carrier has gone, or slipped, since the last checkpoint. */
    DROPPED_OUT,
    /** The carrier is too weak for this filter, or has left the band. */
    LOST
  }

  /**
   * The variance of the prediction, in rad^2, up to which a lock is taken, and kept. These are loop
   * SNRs (1 / variance) of 7 and 5.9 dB, either side of the 6 dB below which a phase-locked loop
   * slips often.
   */
  private static final double ACQUIRE_VARIANCE = 0.2;

  private static final double HOLD_VARIANCE = 0.26;

  /** A shorter block's scatter is too unsure for {@link ChangeDetector}'s factor of three. */
  private static final int LEAST_GROWING_CHUNK = 16;

  /**
   * Chunks may start to grow when the in-phase mean is this near 1. That is 3.5 deviations of a
   * block's mean in the most noise that {@link ChangeDetector} allows.
   */
  private static final double STEADY_LEVEL = 0.125;

  /**
   * The samples in a run, or two timescales if that is less. Ending it then takes a tenth of the
   * time. The SNR that is reported, and the test for leaving the band, wait for that end.
   */
  private static final int LONGEST_RUN = 128;

  private final TrackSink sink;
  private final LagMeter lag;
  private final LockFlag flag;
  private final Band band;
  private final double timescale;
  private final ReferencedFilter filter;
  private final double predictorGain;
  private final PhaseDetector detector;
  private final LevelMeter meter;
  private final CoastLimit coastLimit;
  private final ChunkGrowth growth;
  private final ChangeDetector changes = new ChangeDetector();
  private final LossTest loss = new LossTest();

  /**
   * Whether chunks may grow. Behind a span's filter they may not, because the baseband output is
   * then made from the reference alone, which must stay close to the carrier.
   */
  private final boolean mayGrow;

  /** The length of a run; 0 if there are none, for want of a loop or for the same reason. */
  private final int runLength;

  /** The samples of the current run up to which the carrier was last beyond doubt. */
  private int trusted;

  /** Whether the latest step ends the run, and whether the carrier dropped out in it. */
  private boolean runEnds;

  private boolean droppedOut;

  private final boolean wraps;
  private final ErrorBar errorBar;
  private final PhaseStepTest stepTest = new PhaseStepTest();

  /** The reference and the turns when the carrier was last beyond doubt. */
  private final Polynomial checkpoint = new Polynomial();

  private long checkpointTurns;
  private final Polynomial reference = new Polynomial();
  private final Sums chunk = new Sums();
  private final Sums evidence = new Sums();

  /** Whether {@link #chunk} holds a block that has cut a grown chunk short. */
  private boolean changed;

  CarrierLoop(LockPlan plan, TrackSink sink, LockFlag flag) {
    FilterSpec spec = plan.estimator().spec();
    if (spec.size() < 2) {
      throw new SettingException(
          "poles is 1, but method=auto needs 2 to 10 to follow a frequency. Raise it, or use"
              + " method=paper.");
    }
    this.flag = flag;
    band = new Band(plan);
    this.sink = sink;
    lag = new LagMeter(plan.estimator(), band.period(), sink);
    timescale = plan.timescale();
    errorBar = new ErrorBar(plan);
    filter =
        new ReferencedFilter(
            plan.estimator(), spec.carrierDegree(), ReferencedFilter.Predictor.QUIET, true);
    // Behind a reducer the frequency is wrapped later, as no curve could join two aliases.
    wraps = plan.reduction().factor() == 1;
    setCenter(0);
    predictorGain = filter.quietPredictor().noiseGain(0);
    detector = new PhaseDetector(timescale);
    meter = new LevelMeter(timescale, plan.oversampling());
    coastLimit = new CoastLimit(filter.quietPredictor(), spec.carrierDegree());
    growth = new ChunkGrowth(detector.longest(), spec.carrierDegree());
    mayGrow = plan.oversampling() == 1 && detector.longest() >= LEAST_GROWING_CHUNK;
    runLength =
        plan.oversampling() == 1 && filter.canRun()
            ? Math.min(LONGEST_RUN, Chunk.length(2 * timescale, Chunk.STEP))
            : 0;
  }

  double delay(int differences) {
    return filter.delay(differences);
  }

  Polynomial expected(Polynomial into) {
    return filter.expected(into);
  }

  /** The greatest noise density, over a carrier's power, at which a lock is taken. */
  double densestNoise() {
    return 2 * ACQUIRE_VARIANCE / predictorGain;
  }

  long samplesBefore(double nextTimescale) {
    return filter.samplesBefore(nextTimescale);
  }

  int samplesIntoChunk() {
    return filter.filled();
  }

  PhaseState phase() {
    return filter.state(flag.locked());
  }

  TrackState.Level level() {
    return meter.level();
  }

  /** Sets the middle of the band, in cycles per sample. */
  void setCenter(double frequency) {
    band.setCenter(frequency);
    filter.wrapFrequency(wraps ? band.period() : 0, frequency);
  }

  /** Says that the phase may step after so many samples. If it does, that is marked as a slip. */
  void doubtPhase(long samples) {
    stepTest.begin(samples, timescale);
  }

  /** Carries on from another loop. Call {@link #startTracking} or {@link #startCoasting} next. */
  void restore(TrackState state) {
    filter.restart(state.phase());
    TrackState.Level level = state.level();
    meter.start(level.amplitude(), level.noise(), level.density(), level.averaged());
  }

  void reset() {
    lag.clear();
    filter.reset();
  }

  /** Expects a carrier of unknown level to follow a polynomial. */
  void seed(Polynomial expected) {
    reference.set(expected).c1 = band.wrap(expected.c1);
    filter.restart(reference, filter.turns());
    meter.start(0, 1, 1, 0);
  }

  /** Takes the carrier that a search has found, if this loop could hold it. */
  boolean adopt(Sighting found) {
    double held = filter.reference(reference).at(filter.filled());
    if (Math.max(found.noise(), found.density()) / 2 * predictorGain > ACQUIRE_VARIANCE
        || !band.holds(found.carrier(reference))) {
      return false;
    }
    // The phase output runs on from where it was, to within half a turn.
    reference.c0 = held + Turns.wrap(reference.c0 - held);
    lag.clear();
    filter.forgetPast();
    filter.restart(reference, filter.turns());
    meter.start(found.amplitude(), found.noise(), found.density(), timescale);
    return true;
  }

  /** While coasting, moves the track to a phase from the next sample, if that is in the band. */
  boolean steer(Polynomial phase) {
    if (!band.holds(phase) || band.excess(phase.c1) != 0) {
      return false;
    }
    double whole = Turns.nearest(phase.c0);
    reference.set(phase).c0 -= whole;
    filter.restart(reference, (long) whole);
    return true;
  }

  double amplitude() {
    return meter.amplitude();
  }

  /** The noise density over the carrier's power. */
  double density() {
    return meter.density();
  }

  void loseCount() {
    flag.loseCount();
    filter.forgetPast();
  }

  /** Starts a chunk on the reference, with the filter fed. */
  void startTracking() {
    start();
    publishLevel();
    chooseRun();
  }

  /** Starts a chunk on the reference, with the filter coasting. */
  void startCoasting(boolean listening) {
    start();
    detector.fixChunk(listening ? timescale / 8 : Chunk.MAX_LENGTH);
  }

  private void start() {
    lag.restart();
    stepTest.cancel();
    growth.stop();
    changes.clear();
    detector.restart();
    setGain();
    filter.restart(filter.reference(reference), filter.turns());
    filter.beginChunk();
    setCheckpoint();
  }

  /** Tracks up to the end of the chunk, and returns the samples taken. Call {@link #judge} next. */
  int track(Planar samples, int at, int most) {
    if (filter.isRunning()) {
      return run(samples, at, most);
    }
    int from = filter.filled();
    int to = from + (int) Math.min(Math.min(most, chunkLength() - from), stepTest.remaining());
    detector.rotate(filter, samples, at, to - from);
    changed = growth.hasGrown() && findChange(from, to);
    if (changed) {
      to = changes.steadySamples() + growth.block();
    }
    boolean stepped = detector.show(stepTest, from, to) && stepTest.hasStepped(meter.density());
    detector.measure(filter, to - from);
    emit(stepped);
    return to - from;
  }

  /** Tracks up to the end of a run, and judges each of its steps as a short chunk would be. */
  private int run(Planar samples, int at, int most) {
    int from = filter.filled();
    int end = from + (int) Math.min(Math.min(most, runLength - from), stepTest.remaining());
    detector.rotate(filter, samples, at, end - from);
    int to = from;
    while (to < end && !runEnds) {
      int count = Math.min(end - to, Chunk.STEP - (to & (Chunk.STEP - 1)));
      detector.measureRun(filter, count, meter.amplitude());
      to += count;
      if ((to & (Chunk.STEP - 1)) == 0) {
        judgeStep(to);
      }
    }
    emit(detector.show(stepTest, from, to) && stepTest.hasStepped(meter.density()));
    return to - from;
  }

  private void judgeStep(int end) {
    detector.endStep(chunk);
    droppedOut = !weigh();
    if (!loss.doubts()) {
      trusted = end;
    }
    runEnds =
        droppedOut
            || end == runLength
            || !canHold()
            || !detector.suits(meter.amplitude())
            || stepTest.isPending();
  }

  private void emit(boolean stepped) {
    filter.emit(lag, flag);
    if (stepped) {
      filter.forgetPast();
      sink.mark(Event.SLIP);
    }
  }

  /** Ends the chunk, if that is due, and says how the carrier has fared. */
  Outcome judge() {
    if (filter.isRunning()) {
      return runEnds ? endRun() : Outcome.HELD;
    }
    if (changed) {
      // The block that changed is judged as a short chunk, with the track trusted up to its start.
      checkpoint.shift(changes.steadySamples()).c0 += changes.error();
      changes.clear();
      growth.stop();
      return endShortChunk();
    }
    if (filter.filled() < chunkLength()) {
      return Outcome.HELD;
    }
    if (!growth.hasGrown()) {
      detector.sum(0, filter.filled(), chunk);
      return endShortChunk();
    }
    meter.addSteady(changes.steady(chunk));
    changes.clear();
    filter.endChunk(growth, ChangeDetector.tolerance(meter.noise()));
    setCheckpoint();
    return beginChunk();
  }

  private int chunkLength() {
    return growth.hasGrown() ? growth.length() : detector.chunk();
  }

  /** Sums each block that ends in a range, and stops at the first that is not steady. */
  private boolean findChange(int from, int to) {
    int block = growth.block();
    for (int start = from & -block; start + block <= to; start += block) {
      if (!changes.accepts(detector.sum(start, start + block, chunk), meter.noise())) {
        return true;
      }
    }
    return false;
  }

  private Outcome endShortChunk() {
    boolean steady =
        mayGrow
            && detector.isAtLongest()
            && !loss.doubts()
            && Math.abs(chunk.excess()) < chunk.count() * STEADY_LEVEL;
    double correction =
        filter.endChunk(growth, steady ? ChangeDetector.tolerance(meter.noise()) : 0);
    detector.adapt(correction, variance());
    if (!weigh()) {
      return Outcome.DROPPED_OUT;
    }
    if (!loss.doubts()) {
      setCheckpoint();
    }
    return beginChunk();
  }

  private Outcome endRun() {
    if (trusted > 0) {
      filter.fitAt(trusted, checkpoint);
      checkpointTurns = filter.turns();
    }
    // The last step shows the correction that the shortest chunk would have made.
    double before = filter.fitAt(filter.filled() - Chunk.STEP, reference).at(Chunk.STEP);
    filter.endChunk(growth, 0);
    detector.adapt(filter.reference(reference).c0 - before, variance());
    return droppedOut ? Outcome.DROPPED_OUT : beginChunk();
  }

  /** Gives {@link #chunk} to the loss test and the meter, and returns false after a dropout. */
  private boolean weigh() {
    loss.add(chunk, meter.density());
    if (!loss.doubts()) {
      meter.add(chunk);
      loss.clear();
    } else if (!loss.alarms(variance())) {
      meter.add(chunk);
    } else if (Dropout.showsInPhase(loss.evidence(evidence), meter.oversampling())) {
      meter.resume(evidence, evidence); // Only the level has fallen.
      loss.clear();
    } else {
      return false;
    }
    return true;
  }

  private Outcome beginChunk() {
    if (!canHold() || !band.holds(filter.reference(reference))) {
      return Outcome.LOST;
    }
    double excess = band.excess(reference.c1);
    if (excess != 0) {
      filter.fold(excess);
      checkpoint.c1 -= excess;
      growth.stop();
      sink.mark(Event.SLIP);
    }
    publishLevel();
    setGain();
    filter.beginChunk();
    chooseRun();
    return Outcome.HELD;
  }

  /** A test for a step in phase needs short chunks, whose samples are not turned to follow it. */
  private void chooseRun() {
    if (runLength > 0 && detector.wantsRun(meter.amplitude()) && !stepTest.isPending()) {
      filter.beginRun();
      trusted = 0;
      runEnds = false;
    }
  }

  /**
   * After a dropout, takes the track back to its checkpoint, and carries that on to the present.
   *
   * @return whether the carrier is worth waiting for; the wait has then begun
   */
  boolean rollBack(Dropout wait) {
    double elapsed = evidence.count();
    double limit = coastLimit.samples(meter.density() / 2, meter.lagSquared(), detector.lead());
    filter.restart(checkpoint.shift(elapsed), checkpointTurns);
    wait.begin(elapsed, limit, false);
    return elapsed < limit && !Dropout.shows(evidence, meter.oversampling());
  }

  /** Holds the frequency last written, since a sweep extrapolated for ever would leave the band. */
  void holdFrequency() {
    filter.reference(reference).shift(-filter.delay(0)).truncate(1).shift(filter.delay(0));
    reference.c1 = band.confine(reference.c1);
    filter.restart(reference, filter.turns());
  }

  /**
   * Writes the reference up to the end of the chunk, and returns the samples taken.
   *
   * @param listening whether to turn the samples back by it, for {@link #listen}
   */
  int coast(Planar samples, int at, int most, boolean listening) {
    int count = Math.min(most, detector.chunk() - filter.filled());
    if (listening) {
      if (filter.filled() == 0 && meter.amplitude() == 0) {
        meter.guessAmplitude(Math.abs(samples.re[at]) + Math.abs(samples.im[at]));
        setGain();
      }
      detector.rotate(filter, samples, at, count);
    }
    filter.coast(count, sink, flag);
    return count;
  }

  /** Writes the reference for samples that are not to be used. */
  void hold(int count) {
    filter.hold(count, sink, flag);
  }

  /** Ends a coasted chunk if that is due, and returns whether it was. */
  boolean endCoastedChunk() {
    boolean due = filter.filled() == detector.chunk();
    if (due) {
      filter.skipChunk();
    }
    return due;
  }

  /**
   * Looks for the carrier in the chunk just coasted. If it has returned, takes its phase and level.
   */
  Dropout.Verdict listen(Dropout wait) {
    detector.sum(0, detector.chunk(), chunk);
    Dropout.Verdict verdict =
        wait.add(chunk, meter.amplitude() > 0, meter.oversampling(), meter.density());
    if (!band.holds(filter.reference(reference))) {
      return Dropout.Verdict.LOST;
    }
    if (verdict == Dropout.Verdict.RETURNED) {
      reference.c0 += wait.evidence(evidence).angle();
      filter.restart(reference, filter.turns());
      meter.resume(evidence, chunk);
      return canHold() ? verdict : Dropout.Verdict.LOST;
    }
    return verdict;
  }

  /**
   * Returns whether the chunk just coasted holds a signal at another frequency, whose turns are not
   * being counted.
   */
  boolean seesOtherSignal() {
    return meter.isMoreThanNoise(detector.sum(0, detector.chunk(), chunk));
  }

  private boolean canHold() {
    return !(variance() > HOLD_VARIANCE);
  }

  /** The variance of the prediction, in rad^2. */
  private double variance() {
    return meter.density() / 2 * predictorGain;
  }

  private void publishLevel() {
    flag.setLevel(1 / meter.noise(), meter.density(), frequencyError());
  }

  /** The standard deviation of the frequency while it is tracked, from noise and lag together. */
  double frequencyError() {
    return errorBar.of(meter.density(), lag.variance());
  }

  private void setGain() {
    detector.setLevel(meter.amplitude(), meter.noise());
  }

  private void setCheckpoint() {
    loss.clear();
    filter.reference(checkpoint);
    checkpointTurns = filter.turns();
  }
}
