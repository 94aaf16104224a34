package org.phasetrack.core;

import java.util.Objects;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.output.Target;
import org.phasetrack.core.internal.output.Targets;

/**
 * The caller's arrays that a {@link Tracker} writes to, one item for every {@code decimation} input
 * samples. Name only those that are wanted: the others cost nothing, and a null array is one that
 * is not wanted. Every value written is finite.
 *
 * <p>With N {@code carriers}, an item is N values: that of item k and slot s is at k * N + s.
 */
public final class Outputs {
  private static final Output[] ALL = Output.values();

  private final Targets targets = new Targets();

  /** Starts with no outputs. */
  public Outputs() {}

  /** Frequency in Hz, including {@code center}. */
  public Outputs frequency(float[] hertz) {
    targets.of(Column.FREQUENCY).setFloats(hertz);
    return this;
  }

  /** Frequency in Hz, including {@code center}. */
  public Outputs frequency(double[] hertz) {
    targets.of(Column.FREQUENCY).setDoubles(hertz);
    return this;
  }

  /**
   * Unwrapped phase in radians, once the signal is mixed down by {@code center}. It grows coarse as
   * it grows.
   */
  public Outputs phase(float[] radians) {
    targets.of(Column.PHASE).setFloats(radians);
    return this;
  }

  /** Unwrapped phase in radians, once the signal is mixed down by {@code center}. */
  public Outputs phase(double[] radians) {
    targets.of(Column.PHASE).setDoubles(radians);
    return this;
  }

  /**
   * Phase that never loses precision: whole turns, plus radians in [0, 2 pi). Either array may be
   * null, if only the other is wanted.
   */
  public Outputs phase(long[] wholeTurns, float[] radians) {
    targets.of(Column.PHASE).setCycles(wholeTurns, radians);
    return this;
  }

  /** The rate of change of frequency, in Hz/s. */
  public Outputs rate(float[] hertzPerSecond) {
    targets.of(Column.RATE).setFloats(hertzPerSecond);
    return this;
  }

  /** The rate of change of frequency, in Hz/s. */
  public Outputs rate(double[] hertzPerSecond) {
    targets.of(Column.RATE).setDoubles(hertzPerSecond);
    return this;
  }

  /**
   * For {@link Method#PAPER} with no span: the phase after 0 to 4 differences in all, before and
   * after the filter, in radians per sample to that power. Each difference adds half a sample of
   * delay.
   */
  public Outputs derivative(int order, double[] values) {
    targets.setDerivative(order, values);
    return this;
  }

  /** Signal power over the total noise power in the tracked band, in dB, from -100 to 150. */
  public Outputs snr(float[] decibels) {
    targets.of(Column.SNR).setFloats(decibels);
    return this;
  }

  /** 1 while locked, else 0. */
  public Outputs lock(byte[] flags) {
    targets.of(Column.LOCK).setFlags(flags);
    return this;
  }

  /**
   * The input with the carrier removed, with no delay unless it is decimated: I and Q interleaved,
   * two floats an item.
   */
  public Outputs baseband(float[] iq) {
    targets.of(Column.BASEBAND).setFloats(iq);
    return this;
  }

  /**
   * Any output whose items are float32, or pairs of them, by its name.
   *
   * @throws IllegalArgumentException if the output is a flag
   */
  public Outputs with(Output output, float[] values) {
    target(output, false).setFloats(values);
    return this;
  }

  /**
   * Any output whose items are real numbers, by its name, as float64.
   *
   * @throws IllegalArgumentException if the output is a flag, or complex
   */
  public Outputs with(Output output, double[] values) {
    if (output.column().type() == Column.Type.COMPLEX) {
      throw new IllegalArgumentException(
          "The output " + output.key() + " takes an array of floats.");
    }
    target(output, false).setDoubles(values);
    return this;
  }

  /**
   * Any output that is a flag, by its name.
   *
   * @throws IllegalArgumentException if the output is not a flag
   */
  public Outputs with(Output output, byte[] flags) {
    target(output, true).setFlags(flags);
    return this;
  }

  Targets targets() {
    return targets;
  }

  /** Throws unless these settings give each of these outputs, and each array has room. */
  void check(Settings settings, int offset, int count) {
    for (Output output : ALL) {
      Target target = targets.of(output.column());
      if (target.isWanted()) {
        output.checkAvailable(settings);
        int room = target.capacity(output.column()) / settings.carriers();
        if (offset < 0 || count > room - offset) {
          throw new IndexOutOfBoundsException(
              ("The array for "
                      + output.key()
                      + " holds "
                      + room
                      + " items of "
                      + settings.carriers())
                  + (" slots, but "
                      + count
                      + " are due from item "
                      + offset
                      + ". Size it by itemsIn."));
        }
      }
    }
    if (targets.derivative() != null) {
      Objects.checkFromIndexSize(offset, count, targets.derivative().length);
      if (settings.method() != Method.PAPER
          || settings.span() != 0
          || targets.derivativeOrder() < settings.preDifferences()
          || targets.derivativeOrder() > 4) {
        throw new SettingException(
            "A derivative needs method=paper, no span, and an order from pre_differences to 4.");
      }
    }
  }

  private Target target(Output output, boolean flag) {
    if (flag != (output.column().type() == Column.Type.FLAG)) {
      throw new IllegalArgumentException(
          "The output " + output.key() + " takes an array of " + (flag ? "floats." : "bytes."));
    }
    return targets.of(output.column());
  }
}
