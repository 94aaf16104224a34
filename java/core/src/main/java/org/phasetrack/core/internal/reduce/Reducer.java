package org.phasetrack.core.internal.reduce;

import java.util.stream.Stream;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Takes a moving frequency out of the input, and sums what is left down to a low rate. Once a
 * carrier is held, nothing else touches every sample.
 *
 * <p>The frequency has two parts. The <i>offset</i> is taken out for good, in fixed point, so that
 * it never drifts. The <i>steered</i> part follows the carrier in small steps, and its phase goes
 * through the same filter as the samples do. That phase plus a sample's own angle is the filtered
 * phase of the carrier, to first order in their difference. So the steering need only be near the
 * carrier, and has no part in what is measured.
 */
public final class Reducer {
  /**
   * The steering may be off by this share of the output's rate, which costs 1e-5 of the gain. A
   * finer step would only rebuild the tables more often.
   */
  private static final double STEP = 1.0 / 1024;

  /**
   * The phasor is set anew after so many blocks, long before its rounding could reach a float's.
   */
  private static final int ANCHOR_BLOCKS = 4096;

  private final Reduction design;
  private final int block;
  private final double variance;
  private final BlockMixer mixer;
  private final Halver[] realParts;
  private final Halver[] imaginaryParts;
  private final Halver[] phases;
  private final float[] partial;
  private final Planar output = new Planar(Planar.BATCH);
  private final double[] outputPhases = new double[Planar.BATCH];
  private final double[] outputTurns = new double[Planar.BATCH];
  private int made;
  private double tolerance;

  /** The samples that wait in {@link #partial}, and the blocks before them. */
  private int waiting;

  private long blocks;

  /** In 2^-64 turn: the offset's phase at the block's start, and its step for each sample. */
  private long offsetPhase;

  private long offsetStep;

  /** The steered phase at the starts of this block and of the two before it. */
  private double phase;

  private double lastPhase;
  private double earlierPhase;

  /** In turns and samples: the steered frequency, what it should be, and how fast that moves. */
  private double frequency;

  private double wanted;
  private double rate;

  /** The conjugate of the whole mixing phase at the block's start, and its step for each block. */
  private double phasorRe;

  private double phasorIm;
  private double stepRe;
  private double stepIm;

  /** The partial sums of the first stage's next two outputs. */
  private double nextRe;

  private double nextIm;
  private double laterRe;
  private double laterIm;

  public Reducer(Reduction design) {
    this.design = design;
    block = design.block();
    tolerance = STEP / design.factor();
    variance = design.varianceAfter(design.halvings());
    mixer = block == 1 ? null : new BlockMixer(block);
    realParts = halvers();
    imaginaryParts = halvers();
    phases = halvers();
    partial = new float[2 * block];
    reset();
  }

  private Halver[] halvers() {
    return Stream.generate(Halver::new).limit(design.halvings()).toArray(Halver[]::new);
  }

  /** Starts from silence, with no steering. The first output comes after a whole factor. */
  public void reset() {
    waiting = 0;
    blocks = 0;
    offsetPhase = 0;
    offsetStep = 0;
    prime(new Polynomial(), 0);
  }

  /** Sets the offset's phase at the next sample, and its step, both in 2^-64 turn. */
  public void setOffset(long nextPhase, long step) {
    offsetPhase = nextPhase - step * waiting;
    offsetStep = step;
    retune();
  }

  /** Writes the offset's phase at the next samples, in turns. */
  public void writeOffset(int count, float[] turns) {
    for (int j = 0; j < count; j++) {
      turns[j] = (float) Guide.turns(offsetPhase + offsetStep * (waiting + j));
    }
  }

  /**
   * Steers to a carrier, and fills the filter as if that carrier alone had always been there.
   *
   * @param carrier its phase less the offset, from the next sample; it is changed
   */
  public void prime(Polynomial carrier, double amplitude) {
    carrier.shift(-waiting);
    phase = carrier.c0;
    lastPhase = carrier.at(-block);
    earlierPhase = carrier.at(-2 * block);
    rate = 2 * carrier.c2;
    wanted = carrier.c1 + carrier.c2 * block;
    frequency = wanted;
    retune();
    double rising = block == 1 ? 0 : (1 - 1.0 / block) * (1 - 0.5 / block) / 6;
    double falling = (1 + 1.0 / block) * (1 + 0.5 / block) / 6;
    nextRe = amplitude * (1 - falling);
    laterRe = amplitude * rising;
    nextIm = 0;
    laterIm = 0;
    for (int stage = 0; stage < phases.length; stage++) {
      long since = blocks & ((1L << stage) - 1);
      double newest = -1 - (double) since * block - design.delayAfter(stage);
      int count = 8 + (int) (blocks >> stage & 1);
      for (int i = 0; i < count; i++) {
        double t = newest - (double) (count - 1 - i) * (block << stage);
        fill(
            stage, i % 2 == 0, amplitude, carrier.at(t) + design.varianceAfter(stage) * carrier.c2);
      }
    }
  }

  /** Steers towards a frequency at the next sample, and a rate, in turns and samples. */
  public void steer(double nextFrequency, double nextRate) {
    // The alias nearest the last is taken, since a step of a whole cycle would show in the phase.
    wanted = frequency + Turns.wrap(nextFrequency + nextRate * (block / 2.0 - waiting) - frequency);
    rate = nextRate;
  }

  /** Sets how far the steering may be off before it takes a step, in cycles per sample. */
  public void setTolerance(double frequencyError) {
    tolerance = frequencyError;
  }

  /** Returns the input samples that complete so many more outputs. */
  public long samplesFor(int outputs) {
    return (long) outputs * design.factor()
        - (blocks & ((1L << phases.length) - 1)) * block
        - waiting;
  }

  /** Returns the instant that the next output describes, counted from the next input sample. */
  public double nextInstant() {
    return (double) samplesFor(1) - 1 - design.delay();
  }

  /**
   * Takes at most {@code samplesFor(Planar.BATCH)} samples, and returns how many outputs that made.
   */
  public int process(float[] iq, int offset, int count) {
    made = 0;
    int at = offset;
    int end = offset + count;
    if (waiting > 0) {
      at += keep(iq, at, Math.min(count, block - waiting));
      if (waiting < block) {
        return 0;
      }
      waiting = 0;
      takeBlock(partial, 0);
    }
    for (; at + block <= end; at += block) {
      takeBlock(iq, at);
    }
    keep(iq, at, end - at);
    return made;
  }

  /** The latest outputs, with the offset and the steering taken out. */
  public Planar output() {
    return output;
  }

  /** Returns the steered phase that was taken out of an output, within half a turn of 0. */
  public double steeredPhase(int index) {
    return outputPhases[index];
  }

  /** Returns the whole turns that the steered phase has made since the output before. */
  public double steeredTurns(int index) {
    return outputTurns[index];
  }

  private int keep(float[] iq, int at, int count) {
    System.arraycopy(iq, 2 * at, partial, 2 * waiting, 2 * count);
    waiting += count;
    return count;
  }

  private void fill(int stage, boolean first, double amplitude, double steered) {
    if (first) {
      realParts[stage].begin(amplitude);
      imaginaryParts[stage].begin(0);
      phases[stage].begin(steered);
    } else {
      realParts[stage].end(amplitude);
      imaginaryParts[stage].end(0);
      phases[stage].end(steered);
    }
  }

  private void retune() {
    double whole = Turns.wrap(Guide.turns(offsetStep) + frequency);
    if (mixer != null) {
      mixer.tune(whole);
    }
    stepRe = Math.cos(Turns.RADIANS * Turns.wrap(whole * block));
    stepIm = -Math.sin(Turns.RADIANS * Turns.wrap(whole * block));
    anchor();
  }

  private void anchor() {
    double angle = Turns.RADIANS * Turns.wrap(Guide.turns(offsetPhase) + phase);
    phasorRe = Math.cos(angle);
    phasorIm = -Math.sin(angle);
  }

  private void takeBlock(float[] iq, int at) {
    if (Math.abs(wanted - frequency) > tolerance) {
      frequency = wanted;
      retune();
    } else if ((blocks & (ANCHOR_BLOCKS - 1)) == 0) {
      anchor();
    }
    double end = phase + frequency * block;
    double re;
    double im;
    double steered;
    if (mixer == null) {
      double x = Math.abs(iq[2 * at]) <= Kernels.LARGEST ? iq[2 * at] : 0;
      double y = Math.abs(iq[2 * at + 1]) <= Kernels.LARGEST ? iq[2 * at + 1] : 0;
      re = x * phasorRe - y * phasorIm;
      im = x * phasorIm + y * phasorRe;
      steered = phase;
    } else {
      mixer.sum(iq, at);
      re = nextRe + (mixer.falling(0) * phasorRe - mixer.falling(1) * phasorIm);
      im = nextIm + (mixer.falling(0) * phasorIm + mixer.falling(1) * phasorRe);
      nextRe = laterRe + (mixer.middle(0) * phasorRe - mixer.middle(1) * phasorIm);
      nextIm = laterIm + (mixer.middle(0) * phasorIm + mixer.middle(1) * phasorRe);
      laterRe = mixer.rising(0) * phasorRe - mixer.rising(1) * phasorIm;
      laterIm = mixer.rising(0) * phasorIm + mixer.rising(1) * phasorRe;
      // The spline's response to straight lines between knots is the quartic B-spline at those.
      steered = ((earlierPhase + end) + 11 * (lastPhase + phase)) * (1.0 / 24);
    }
    earlierPhase = lastPhase;
    lastPhase = phase;
    phase = end;
    offsetPhase += offsetStep * block;
    wanted += rate * block;
    double turned = phasorRe * stepRe - phasorIm * stepIm;
    phasorIm = phasorRe * stepIm + phasorIm * stepRe;
    phasorRe = turned;
    halve(blocks++, re, im, steered);
  }

  /** Each bit of a block's number says whether it ends a pair at that stage. */
  private void halve(long number, double firstRe, double firstIm, double firstPhase) {
    double re = firstRe;
    double im = firstIm;
    double steered = firstPhase;
    for (int stage = 0; stage < phases.length; stage++) {
      if ((number >> stage & 1) == 0) {
        realParts[stage].begin(re);
        imaginaryParts[stage].begin(im);
        phases[stage].begin(steered);
        return;
      }
      re = realParts[stage].end(re);
      im = imaginaryParts[stage].end(im);
      steered = phases[stage].end(steered);
    }
    // A filter moves a parabola by half its curvature times the filter's variance.
    steered -= variance * rate / 2;
    double whole = Turns.nearest(steered);
    output.re[made] = (float) re;
    output.im[made] = (float) im;
    outputPhases[made] = steered - whole;
    outputTurns[made++] = whole;
    phase -= whole;
    lastPhase -= whole;
    earlierPhase -= whole;
    for (Halver stage : phases) {
      stage.subtract(whole);
    }
  }
}
