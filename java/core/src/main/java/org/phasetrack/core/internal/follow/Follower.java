package org.phasetrack.core.internal.follow;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Reducer;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Follows one line, in turns and in the samples that it is given, counted as its caller counts
 * them.
 *
 * <p>A {@link Reducer} takes the track so far out of the samples. A {@link BlockCascade} sums them
 * into blocks just long enough to have a phase, each weighted by its own power, so that a fade or a
 * gap weighs nothing. A {@link FilterBank} finds the likeliest account of those phases, and a
 * {@link KnotMaker} reads the track off it some time later. Among other followed lines, a {@link
 * Canceller} first takes those out.
 */
public final class Follower {
  /** Reduced samples in the shortest block, beside which the reducer has left the noise flat. */
  private static final int SHORTEST_BLOCK = 4;

  /** The steering may be off by this many turns in a block, which costs 0.01 dB. */
  private static final double STEERING = 0.02;

  /** The blocks that a live follower keeps. Few filters look further ahead than it then can. */
  public static final int LIVE_DEPTH = 256;

  /** In a crowd, blocks are four times as long, so as many seconds take a quarter of the memory. */
  private static final int CROWD_DEPTH = LIVE_DEPTH / 4;

  /** The blocks over which {@link #power} is averaged: many fades' worth. */
  private static final double POWER_MEMORY = 2000;

  /**
   * A carrier fades if its swing is above this. Noise gives a steady one about 0.05, and Rayleigh
   * fading 0.7.
   */
  private static final double FADING = 0.25;

  /** The confirmations over which {@link #sure} is averaged. */
  private static final double SURE_MEMORY = 4;

  /** A frequency that is this unsure, in turns a block, could be any that the blocks can show. */
  private static final double LOST = 0.5;

  private final int exponent;

  /** The caller's samples for each that is given, and for each reduced one. */
  private final int step;

  private final int factor;
  private final Canceller canceller;
  private final Reducer reducer;
  private final BlockCascade cascade;
  private final FilterBank bank;
  private final Presence presence = new Presence();
  private final AmplitudeMeter meter = new AmplitudeMeter();
  private final KnotMaker maker;
  private final List<Knot> knots = new ArrayList<>();
  private final Polynomial scratch = new Polynomial();

  /** The track, averaged over its latest confirmed blocks, since the very last may be in a fade. */
  private final Polynomial sure = new Polynomial();

  private final float[] raised;

  /** The sample that reduced sample 0 describes. */
  private final double origin;

  /**
   * The reduced samples so far, and the whole turns of the latest one's guide beyond the bank's.
   */
  private long reduced;

  /** Null unless it is one of a crowd. */
  private final Replica replica;

  /** The frequency that the reducer was last steered to, in cycles per reduced sample. */
  private double steering;

  private double guideTurns;
  private double usualRate;
  private double confirmations;
  private double power;

  /** How far the recent power is from that, on average and as a share of it. */
  private double swing;

  private double powerCount = 1;

  /**
   * Starts a follower.
   *
   * @param shortestBlock in samples; the frequency cannot be followed faster than this allows
   * @param exponent what each sample's angle is to be multiplied by
   * @param shape the gain that the samples' noise has been through, by cycles per sample from the
   *     line
   * @param depth the blocks that are kept; a knot waits for at most five eighths of them
   */
  public Follower(
      Onset onset, double shortestBlock, int exponent, DoubleUnaryOperator shape, int depth) {
    this(onset, shortestBlock, exponent, shape, depth, 1, null);
  }

  /** Takes a replica to keep up if it is one of a crowd, and otherwise null. */
  private Follower(
      Onset onset,
      double shortestBlock,
      int exponent,
      DoubleUnaryOperator shape,
      int depth,
      int step,
      Replica replica) {
    this.replica = replica;
    this.exponent = exponent;
    this.step = step;
    Reduction reduction = Reduction.near(shortestBlock / SHORTEST_BLOCK / step);
    factor = reduction.factor() * step;
    canceller = new Canceller(reduction, step);
    reducer = new Reducer(reduction);
    raised = new float[exponent > 1 ? 2 * Planar.BATCH : 0];
    Polynomial start = new Polynomial().set(0, onset.frequency(), onset.rate() / 2, 0, 0);
    reducer.prime(scratch.set(start).stretch(step), 0);
    origin = (double) onset.sample() + reducer.nextInstant() * step;
    boolean flat = factor == 1 && shape.applyAsDouble(0.5) > 0.5;
    cascade =
        new BlockCascade(
            f -> reduction.gain(f / reduction.factor()) * shape.applyAsDouble(f / factor),
            flat ? 0 : 1,
            onset.power(),
            onset.density() / factor,
            onset.coherent() / factor);
    double rateError = onset.rateError() * factor * factor / 2;
    double[] errors = {
      onset.frequencyError() * factor, rateError, rateError / (9 * onset.coherent() / factor)
    };
    bank =
        new FilterBank(
            start.shift(reducer.nextInstant() * step).stretch(factor),
            errors,
            cascade.length(),
            depth,
            replica != null);
    maker = new KnotMaker(bank, presence);
    power = onset.power();
    sure.set(start);
    steering = start.c1;
    reducer.setTolerance(STEERING / cascade.length() / factor * step);
  }

  /**
   * Starts one of a crowd, which keeps a {@link Replica} and spends less on unlikely models.
   *
   * @param step it is given only one in so many of the samples that its caller counts, from the
   *     onset's on. They must have been filtered to the band about the line, with no delay and no
   *     shift in frequency.
   */
  public static Follower inCrowd(
      Onset onset, double shortestBlock, int exponent, DoubleUnaryOperator shape, int step) {
    return new Follower(onset, shortestBlock, exponent, shape, CROWD_DEPTH, step, new Replica());
  }

  public int exponent() {
    return exponent;
  }

  /** In a crowd, the carrier as it has been seen, for other followers to subtract. */
  public Replica replica() {
    return replica;
  }

  /** Returns a start for another follower, from where its replica was at an earlier sample. */
  public Onset onsetAt(long sample) {
    double time = (double) sample;
    double frequency = replica.frequency(time);
    double error = 2 * STEERING / blockLength();
    return new Onset(
        sample,
        frequency,
        error,
        replica.rate(time),
        error * error,
        power,
        density() * power,
        2 * blockLength());
  }

  /** In a crowd, says which others to subtract from the next samples. */
  public void setNeighbours(List<Replica> neighbours) {
    canceller.setNeighbours(neighbours);
  }

  /** How near another line must be to reach its blocks, in cycles per sample. */
  public double reach() {
    return canceller.reach();
  }

  /** Forgets the knots that have been made and not written. */
  public void dropKnots() {
    knots.clear();
  }

  /** Takes the next interleaved samples. */
  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      // A block ends only on every second reduced sample, and the steering may change there.
      int length = (int) Math.min(count - done, reducer.samplesFor(reduced % 2 == 0 ? 1 : 2));
      int made;
      if (exponent == 1) {
        made = reducer.process(iq, offset + done, length);
      } else {
        length = Math.min(length, Planar.BATCH);
        Exponent.raise(iq, offset + done, length, exponent, raised);
        made = reducer.process(raised, 0, length);
      }
      for (int k = 0; k < made; k++) {
        guideTurns += reducer.steeredTurns(k);
        double re = reducer.output().re[k];
        double im = reducer.output().im[k];
        double doubt = 0;
        if (replica != null) {
          double time = origin + (double) reduced * factor;
          canceller.estimate(
              time, reducer.steeredPhase(k), steering / factor, blockLength(), replica.keying());
          re -= canceller.re();
          im -= canceller.im();
          doubt = canceller.doubt();
          meter.add(re, im);
        }
        reduced++;
        if (cascade.add(re, im, guideTurns + reducer.steeredPhase(k), doubt)) {
          takeBlock();
        }
      }
      done += length;
    }
  }

  /** The frequency that the carrier had when it was last confirmed, with the exponent undone. */
  public double sureFrequency() {
    return sure.c1 / factor / exponent;
  }

  /** How fast that has usually changed, up or down. */
  public double usualRate() {
    return usualRate / factor / factor / exponent;
  }

  /** How fast that may be changing: as it did then, or as it usually has if that is faster. */
  public double likelyRate() {
    return Math.max(Math.abs(2 * sure.c2), usualRate) / factor / factor / exponent;
  }

  /** The last sample at which the carrier counts as present, unless it is confirmed again. */
  public double end() {
    return origin + Math.min(now(), presence.latest() + presence.hang()) * factor;
  }

  /** Gives the knots up to an instant, and one for that very instant, with the exponent undone. */
  public void writeKnots(double until, Consumer<Knot> sink) {
    maker.make((until - origin) / factor, knots::add);
    knots.forEach(knot -> sink.accept(knot.rescaled(origin, factor, exponent)));
    knots.clear();
  }

  /** Whether the carrier has ever been confirmed. */
  public boolean isConfirmed() {
    return presence.isConfirmed();
  }

  /** Whether the carrier is there now, or is away for no longer than it has been before. */
  public boolean isPresent() {
    return presence.isPresent(now());
  }

  /** The sample at which the carrier first showed. */
  public double onset() {
    return origin + presence.first() * factor;
  }

  /** The samples from then to its latest confirmation. */
  public double age() {
    return (presence.latest() - presence.first()) * factor;
  }

  /** The samples since its latest confirmation. */
  public double absence() {
    return (now() - presence.latest()) * factor;
  }

  /** The samples from one block to the next. */
  public double blockLength() {
    return cascade.length() * factor;
  }

  /** The samples for which it may be away, and still count as present. */
  public double hang() {
    return presence.hang() * factor;
  }

  /** Whether the track has grown too unsure to know the carrier when it returns. */
  public boolean isLost() {
    return isAdrift() && now() - presence.latest() > presence.usualGap();
  }

  /** Whether its frequency could be any that the blocks can show, even if they hold power. */
  public boolean isAdrift() {
    return !(bank.frequencyError() * cascade.length() < LOST);
  }

  /** The carrier's power while it is on, averaged over a long time. */
  public double power() {
    return power;
  }

  /** The noise density over the carrier's power, in samples. */
  public double density() {
    return cascade.octave().density() * factor / power;
  }

  /** The standard deviation of the latest frequency, before the exponent is undone. */
  public double frequencyError() {
    return bank.frequencyError() / factor;
  }

  /** Copies out the phase that is expected from a sample on, with the exponent undone. */
  public Polynomial expected(double sample, Polynomial into) {
    Step latest = bank.step(bank.latest());
    bank.state(into).shift((sample - origin) / factor - latest.time).c0 += (double) latest.turns;
    return into.stretch(1.0 / factor).times(1.0 / exponent);
  }

  /** The latest block's time, in reduced samples. */
  private double now() {
    return bank.step(bank.latest()).time;
  }

  private void takeBlock() {
    double length = cascade.length();
    double time = (double) reduced - length;
    if (time > now()) {
      measure(cascade.octave(), time, length);
    }
    cascade.choose();
    int given = factor / step;
    bank.state(scratch).shift((double) reduced - reducer.nextInstant() / given - now());
    steering = scratch.c1;
    reducer.steer(scratch.c1 / given, 2 * scratch.c2 / given / given);
    reducer.setTolerance(STEERING / cascade.length() / given);
    if (maker.backlog() > bank.depth() - 8) {
      maker.make(bank.step(bank.latest() - bank.depth() * 5 / 8).time, knots::add);
    }
  }

  /**
   * The share of the noise that moves the phase. An exponent multiplies that part of a strong
   * signal's.
   */
  private double shareInPhase() {
    double square = exponent * exponent;
    return 0.5 + 0.5 * (square - 1) / (square + 1) / (1 + density());
  }

  private void measure(Octave octave, double time, double length) {
    // A triangle's variance is a sixth of its hop squared, and that times the curvature is its
    // bias.
    double phase = octave.phase() - bank.state(scratch).c2 * (length * length - 1) / 6;
    // Blocks overlap, so the noise that adds up over many is more than one block's variance says.
    double spread =
        shareInPhase() / (octave.blockGain() * length) / (Turns.RADIANS * Turns.RADIANS);
    double variance = spread / Math.max(0.25, octave.snr() - 0.5);
    double typical = spread / Math.max(1, octave.meanSnr());
    double whole =
        bank.add(
            new Measurement(
                time,
                length,
                phase,
                variance,
                typical,
                octave.onChance(),
                octave.density() / octave.power(),
                swing > FADING));
    guideTurns -= whole;
    cascade.subtractTurns(whole);
    presence.add(time, length, octave.evidence(), octave.meanSnr());
    if (presence.latest() == time) {
      bank.state(scratch);
      sure.c1 += (scratch.c1 - sure.c1) / SURE_MEMORY;
      sure.c2 += (scratch.c2 - sure.c2) / SURE_MEMORY;
      confirmations = Math.min(POWER_MEMORY, confirmations + 1);
      usualRate += (Math.abs(2 * sure.c2) - usualRate) / confirmations;
    }
    powerCount = Math.min(POWER_MEMORY, powerCount + octave.onChance());
    power += (octave.power() - power) * octave.onChance() / powerCount;
    swing += (Math.abs(octave.power() - power) / power - swing) * octave.onChance() / powerCount;
    if (replica != null) {
      double amplitude = meter.take(octave, length);
      replica.add(origin + time * factor, bank.state(scratch).stretch(1.0 / factor), amplitude);
      replica.setKeying(meter.isKeyed() ? Math.sqrt(power) : 0);
    }
  }
}
