package org.phasetrack.core;

import org.phasetrack.core.ReferencedFilter.Predictor;

/**
 * {@code method=auto} for a carrier: searches, tracks, coasts through dropouts, and searches again.
 *
 * <p>While tracking, a cumulative sum tests the in-phase part of each chunk for having fallen away,
 * as it must in a dropout and in a slip. On an alarm the track goes back to where the sum began,
 * and coasts from there. If the carrier shows again in phase within the {@link Horizon}, the turn
 * count is kept. Every other way back into lock is marked as a slip.
 */
final class CarrierEngine extends Engine {
  /** The variance of the prediction, in rad^2, up to which a lock is taken, and kept. */
  private static final double ACQUIRE_VARIANCE = 0.2;

  private static final double HOLD_VARIANCE = 0.26;

  /** The sum is the log likelihood ratio of an in-phase mean of -0.3 to one of 1. */
  private static final double MIDWAY = 0.35;

  private static final double SLOPE = 2.6;
  private static final double ALARM = 14;

  /** A slip gathers less evidence in more noise, so the alarm is at most this over variance^2. */
  private static final double SLIP_EVIDENCE = 0.16;

  /** The significance at which a carrier has shown again, and the turns by which it may be off. */
  private static final double SHOWN = 11;

  private static final double IN_PHASE = 1 / Turns.RADIANS;

  /** In turns per sample squared. Beyond it lie aliases of the sweep rate. */
  private static final double STEEPEST = 0.125;

  private enum Mode {
    SEARCHING,
    TRACKING,
    COASTING,
    /** Coasting from the user's seed, or a guess after a gap; any phase will do. */
    SEEDED
  }

  private final Polynomial reference = filter.reference;
  private final double timescale;
  private final double reach;
  private final boolean beyondNyquist;
  private final double predictorGain;
  private final PhaseDetector detector = new PhaseDetector(filter);
  private final LevelMeter meter;
  private final Horizon horizon;
  private final Search search;
  private final AliasPicker aliases;
  private final Cruise cruise = new Cruise(detector.longest, filter.referenceDegree);
  private final Lookout lookout = new Lookout();

  /** Not behind a span's filter, where the reference is used as the carrier. */
  private final boolean mayCruise;

  /** Since the cumulative sum left 0; while coasting, over a window that grows. */
  private final Sums evidence = new Sums();

  private final Polynomial checkpoint = new Polynomial();
  private long checkpointTurns;
  private double suspicion;
  private double coasted;
  private double coastLimit;
  private Mode mode;

  CarrierEngine(
      FilterSpec spec,
      SearchRange range,
      AliasPicker aliases,
      boolean beyondNyquist,
      Segment.Sink sink) {
    super(new ReferencedFilter(spec, referenceDegree(spec), Predictor.QUIET, true), sink);
    this.aliases = aliases;
    this.beyondNyquist = beyondNyquist;
    timescale = spec.timescale();
    reach = range.reach() < 0.5 ? range.reach() + 0.1 / timescale : Double.POSITIVE_INFINITY;
    predictorGain = filter.quietPredictor.noiseGain(0);
    meter = new LevelMeter(timescale, range.colour());
    horizon = new Horizon(filter.quietPredictor, filter.referenceDegree);
    search =
        new Search(timescale, filter.referenceDegree, range, 2 * ACQUIRE_VARIANCE / predictorGain);
    mayCruise = range.colour() == 1 && detector.longest >= 16;
    segment.curves[1].period = beyondNyquist ? 0 : aliases.band;
  }

  private static int referenceDegree(FilterSpec spec) {
    if (spec.size() < 2) {
      throw new SettingException(
          "poles is 1, but method=auto needs 2 to 10 to follow a frequency. Raise it, or use"
              + " method=paper.");
    }
    return spec.carrierDegree();
  }

  @Override
  void reset() {
    super.reset();
    aliases.clear();
    search.clear();
    enter(Mode.SEARCHING);
  }

  @Override
  void seed(Polynomial expected, boolean phaseKnown) {
    reference.set(expected);
    if (!beyondNyquist) {
      reference.c1 = aliases.wrap(reference.c1);
    }
    meter.start(0, 1, 1, 0);
    coasted = 0;
    coastLimit = 8 * timescale + 64;
    enter(Mode.SEEDED);
  }

  @Override
  void takeOver(Engine old) {
    super.takeOver(old);
    CarrierEngine carrier = (CarrierEngine) old;
    meter.takeOver(carrier.meter);
    coasted = carrier.coasted + old.filter.filled;
    coastLimit = carrier.coastLimit;
    enter(carrier.mode);
  }

  @Override
  void process(Planar samples, int count) {
    for (int done = 0; done < count; ) {
      int length = Math.min(count - done, chunk() - filter.filled);
      done += mode == Mode.TRACKING ? track(samples, done, length) : idle(samples, done, length);
    }
  }

  private boolean cruising() {
    return cruise.length > cruise.block;
  }

  private int chunk() {
    return cruising() ? cruise.length : detector.chunk;
  }

  /** Returns the samples taken. */
  private int track(Planar samples, int at, int most) {
    int from = filter.filled;
    detector.rotate(samples, at - from, from, from + most);
    Sums change = cruising() ? watch(from, from + most) : null;
    int to = change == null ? from + most : (int) lookout.steady.count + cruise.block;
    detector.measure(from, to);
    if (sink.wantsCarrier()) {
      filter.realization.predict(from, to);
    }
    sink.write(segment, from, to);
    filter.filled = to;
    if (change != null) {
      leaveCruise(change);
    } else if (to == chunk()) {
      if (cruising()) {
        endCruisedChunk();
      } else {
        endTrackedChunk(detector.sum(0, to));
      }
    }
    return to - from;
  }

  /** Returns the first block that ends in the range and is not steady, or null. */
  private Sums watch(int from, int to) {
    for (int start = from & -cruise.block; start + cruise.block <= to; start += cruise.block) {
      Sums block = detector.sum(start, start + cruise.block);
      if (!lookout.accepts(block, meter.noise)) {
        return block;
      }
    }
    return null;
  }

  private void endCruisedChunk() {
    meter.addSteady(lookout.steady);
    lookout.clear();
    filter.endChunk(cruise, Lookout.tolerance(meter.noise));
    trust();
    carryOn();
  }

  /** Judges the block that changed as a short chunk, with the track trusted up to its start. */
  private void leaveCruise(Sums block) {
    checkpoint.shift(lookout.steady.count).c0 += lookout.error;
    lookout.clear();
    cruise.stop();
    endTrackedChunk(block);
  }

  private void endTrackedChunk(Sums chunk) {
    boolean steady =
        mayCruise
            && detector.isAtLongest()
            && suspicion == 0
            && Math.abs(chunk.re) < chunk.count / 8;
    filter.endChunk(cruise, steady ? Lookout.tolerance(meter.noise) : 0);
    detector.adapt(variance());
    suspicion += SLOPE * ((MIDWAY - 1) * chunk.count - chunk.re) / meter.density();
    if (suspicion <= 0) {
      meter.add(chunk);
      trust();
    } else {
      evidence.add(chunk);
      if (suspicion < ALARM && suspicion * variance() * variance() < SLIP_EVIDENCE) {
        meter.add(chunk);
      } else if (shown() && Math.abs(evidence.angle()) < IN_PHASE / 2) {
        meter.resume(evidence, evidence); // Only the level has fallen.
        trust();
      } else {
        coast();
        return;
      }
    }
    carryOn();
  }

  private void carryOn() {
    if (variance() > HOLD_VARIANCE || !plausible(reference)) {
      giveUp();
      return;
    }
    fold();
    segment.snr = 1 / meter.noise;
    detector.setLevel(meter);
    filter.carryTurns();
    filter.publish();
  }

  /** The variance of the prediction, in rad^2. */
  private double variance() {
    return meter.density() / 2 * predictorGain;
  }

  private boolean plausible(Polynomial carrier) {
    return Math.abs(carrier.c1) < reach && Math.abs(carrier.c2) < STEEPEST;
  }

  private boolean shown() {
    return evidence.significance(meter.colour()) > SHOWN;
  }

  private void trust() {
    suspicion = 0;
    evidence.clear();
    checkpoint.set(reference);
    checkpointTurns = segment.turns;
  }

  /** Takes the alias in the band. The margin keeps a carrier on the edge from folding for ever. */
  private void fold() {
    if (!beyondNyquist && Math.abs(reference.c1) > 0.5 * aliases.band + 0.5 / timescale) {
      double whole = aliases.band * Turns.nearest(reference.c1 / aliases.band);
      reference.c1 -= whole;
      checkpoint.c1 -= whole;
      filter.history.clear();
      cruise.stop();
      sink.mark(Event.SLIP);
    }
  }

  private void coast() {
    coasted = evidence.count;
    coastLimit = horizon.samples(meter.density() / 2, meter.lagSquared, detector.lead());
    reference.set(checkpoint).shift(coasted);
    segment.turns = checkpointTurns;
    if (coasted >= coastLimit || shown()) {
      giveUp();
      return;
    }
    setLocked(false);
    search.clear();
    enter(Mode.COASTING);
  }

  /** Holds the frequency last written, since a sweep extrapolated for ever would leave the band. */
  private void giveUp() {
    if (mode != Mode.SEEDED) {
      loseCount();
    }
    if (mode == Mode.TRACKING) {
      setLocked(false);
      search.clear();
    }
    reference.shift(-filter.delay(0)).truncate(1).shift(filter.delay(0));
    reference.c1 = beyondNyquist ? reference.c1 : aliases.wrap(reference.c1);
    reference.c1 = Math.max(-reach, Math.min(reach, reference.c1));
    enter(Mode.SEARCHING);
  }

  /** Writes the reference, and looks for the carrier. Returns the samples taken. */
  private int idle(Planar samples, int at, int most) {
    int length = Math.min(most, search.remaining());
    int from = filter.filled;
    int to = from + length;
    if (mode != Mode.SEARCHING) {
      if (from == 0 && meter.amplitude == 0) {
        meter.amplitude = Math.abs(samples.re[at]) + Math.abs(samples.im[at]);
        detector.setLevel(meter);
      }
      detector.rotate(samples, at - from, from, to);
    }
    sink.write(segment, from, to);
    filter.filled = to;
    aliases.add(at, length);
    if (search.add(samples, at, length) && acquire()) {
      return length;
    }
    if (to == detector.chunk) {
      filter.skipChunk();
      if (mode != Mode.SEARCHING) {
        endCoastedChunk();
      }
    }
    return length;
  }

  private void endCoastedChunk() {
    Sums chunk = detector.sum(0, detector.chunk);
    coasted += chunk.count;
    if (chunk.significance(meter.colour()) > 2 * SHOWN) {
      evidence.clear(); // What came before could only dilute it.
    }
    if (meter.amplitude > 0) {
      evidence.add(chunk);
    }
    boolean seeded = mode == Mode.SEEDED;
    // The signal may only have moved, and be turning where we cannot count.
    if (!seeded && chunk.scatter() > 3 * meter.noise + 0.6 * meter.formerPower) {
      loseCount();
    }
    if (coasted > coastLimit || !plausible(reference)) {
      giveUp();
    } else if (evidence.count > 0 && shown()) {
      if (seeded || Math.abs(evidence.angle()) < IN_PHASE) {
        reference.c0 += evidence.angle();
        meter.resume(evidence, chunk);
        lockIfHeld();
      } else {
        giveUp();
      }
    } else if (!seeded && evidence.count > Math.max(coasted / 2, 4 * SHOWN * meter.density())) {
      evidence.clear();
    }
  }

  private void lockIfHeld() {
    if (variance() > HOLD_VARIANCE) {
      giveUp();
    } else {
      setLocked(true);
      enter(Mode.TRACKING);
    }
  }

  private boolean acquire() {
    double density = Math.max(search.noise, search.density);
    if (density / 2 * predictorGain > ACQUIRE_VARIANCE || !plausible(search.carrier)) {
      return false;
    }
    if (mode == Mode.COASTING) {
      loseCount();
    }
    double held = reference.at(filter.filled);
    reference.set(search.carrier);
    reference.c1 = aliases.pick(reference.c1);
    reference.c0 = held + Turns.wrap(reference.c0 - held);
    meter.start(search.amplitude, search.noise, search.density, timescale);
    filter.history.clear();
    setLocked(true);
    enter(Mode.TRACKING);
    return true;
  }

  /** Starts a chunk on the reference. */
  private void enter(Mode next) {
    mode = next;
    boolean tracking = next == Mode.TRACKING;
    segment.setResidual(tracking ? filter.realization.estimates : Curve.ZEROS);
    segment.carrier.residual = tracking ? filter.realization.predictions : Curve.ZEROS;
    segment.snr = tracking ? 1 / meter.noise : 0;
    cruise.stop();
    lookout.clear();
    detector.restart();
    detector.setLevel(meter);
    if (!tracking) {
      double samples = next == Mode.SEARCHING ? Curve.MAX_LENGTH : timescale / 8;
      detector.chunk = ReferencedFilter.chunkLength(samples, 8);
    }
    filter.carryTurns();
    filter.restart();
    trust();
    if (tracking) {
      aliases.clear();
    }
  }
}
