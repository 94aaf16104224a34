package org.phasetrack.core.internal.follow;

import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.reduce.Reducer;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Sees when a retune of a known size reaches the samples, for a radio that does not tag it. It
 * compares the power where the carrier is with that where it will be, in the shortest blocks that
 * show it. Frequencies are in cycles per sample.
 */
public final class RetuneWatch {
  /** What is known so far. The last three are final. */
  public enum State {
    /** The carrier's level is being measured, so the radio must not be retuned yet. */
    MEASURING,
    /** The retune may come at any time. */
    WATCHING,
    /** The carrier has just moved. */
    MOVED,
    /** The time is up, and the carrier is still where it was. */
    STAYED,
    /** The carrier is in neither place. */
    UNSEEN
  }

  /** A reducer's output is whole from its sixth on. */
  private static final int FILLING = 5;

  /** The blocks over which the levels are averaged. */
  private static final int MEASURED = 8;

  /** The carrier shows if its power is this many times the noise's: 12 dB. */
  private static final double CLEAR = 16;

  /** Noise reaches so many times its mean in one block of 400, and in two running almost never. */
  private static final double ARRIVED = 6;

  /** A carrier has gone if its power is below this share of what it was: half its amplitude. */
  private static final double GONE = 0.25;

  private final double step;
  private final int exponent;
  private final double longestBlock;
  private final long patience;
  private final Polynomial carrier;
  private final float[] raised = new float[2 * Planar.BATCH];

  /** At the carrier, where it will be, and half-way between, where there is usually only noise. */
  private final Reducer[] probes = new Reducer[3];

  private final double[] sums = new double[probes.length];
  private State state = State.MEASURING;
  private int block;
  private long blocks;
  private double level;
  private double noise;
  private int run;
  private boolean stayed;

  /**
   * Starts to measure a carrier.
   *
   * @param frequency the carrier's, at the next sample
   * @param step how much higher the radio will be tuned
   * @param patience the samples within which the radio should obey
   */
  public RetuneWatch(double frequency, double rate, double step, int exponent, long patience) {
    this.step = step * exponent;
    this.exponent = exponent;
    this.patience = patience;
    longestBlock = (double) patience / (2 * MEASURED);
    carrier = new Polynomial().set(0, frequency, rate / 2, 0, 0).times(exponent);
    // A reducer shuts out what is over 0.8 cycles in a block away.
    measureIn(Math.max(Reduction.LEAST_FACTOR, 2 / Math.abs(this.step)));
  }

  public State state() {
    return state;
  }

  /** The most samples that the next call of {@link #add} may take. */
  public int capacity() {
    return (int) Math.min(Planar.BATCH, probes[0].samplesFor(1));
  }

  /** Takes interleaved samples. */
  public void add(float[] iq, int count) {
    if (exponent > 1) {
      Exponent.raise(iq, 0, count, exponent, raised);
    }
    int made = 0;
    for (Reducer probe : probes) {
      made = probe.process(exponent > 1 ? raised : iq, 0, count);
    }
    carrier.shift(count).c0 = 0;
    if (made > 0 && state == State.WATCHING) {
      watch();
    } else if (made > 0 && state == State.MEASURING) {
      measure();
    }
  }

  private void measureIn(double length) {
    Reduction reduction = Reduction.near(length);
    block = reduction.factor();
    blocks = 0;
    double[] shares = {0, 1, 0.5};
    for (int i = 0; i < probes.length; i++) {
      Polynomial place = new Polynomial().set(carrier);
      place.c1 -= shares[i] * step;
      probes[i] = new Reducer(reduction);
      probes[i].prime(place, 0);
      sums[i] = 0;
    }
  }

  private void measure() {
    if (++blocks <= FILLING) {
      return;
    }
    for (int i = 0; i < probes.length; i++) {
      sums[i] += power(i) / MEASURED;
    }
    if (blocks < FILLING + MEASURED) {
      return;
    }
    level = sums[0];
    noise = Math.min(sums[1], sums[2]);
    if (level > CLEAR * noise) {
      state = State.WATCHING;
      blocks = 0;
    } else if (4.0 * block <= longestBlock) {
      measureIn(4.0 * block);
    } else {
      state = State.UNSEEN;
    }
  }

  private void watch() {
    boolean gone = power(0) < GONE * level;
    boolean arrived = power(1) > ARRIVED * noise && power(0) < GONE * power(1);
    run = gone && arrived ? run + 1 : 0;
    long waited = ++blocks * block;
    // A keyed carrier need show only once, late in the wait.
    stayed |= !gone && 2 * waited > patience;
    if (run == 2) {
      state = State.MOVED;
    } else if (waited > patience) {
      state = stayed ? State.STAYED : State.UNSEEN;
    }
  }

  private double power(int probe) {
    Planar output = probes[probe].output();
    return (double) output.re[0] * output.re[0] + (double) output.im[0] * output.im[0];
  }
}
