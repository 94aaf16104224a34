package org.phasetrack.core;

import java.lang.reflect.Array;
import java.util.Objects;

/**
 * The caller's arrays that a {@link Tracker} writes to, one item per input sample. Name only those
 * that are wanted: the others cost nothing, and a null array is one that is not wanted. Every value
 * written is finite.
 */
public final class Outputs {
  float[] frequency32;
  double[] frequency64;
  float[] phase32;
  double[] phase64;
  long[] turns;
  float[] angle;
  float[] rate32;
  double[] rate64;
  double[] derivative;
  int derivativeOrder;
  float[] snr;
  byte[] lock;
  float[] baseband;

  /** Starts with no outputs. */
  public Outputs() {}

  /** Frequency in Hz, including {@code center}. */
  public Outputs frequency(float[] hertz) {
    frequency32 = hertz;
    return this;
  }

  /** Frequency in Hz, including {@code center}. */
  public Outputs frequency(double[] hertz) {
    frequency64 = hertz;
    return this;
  }

  /** Unwrapped phase in radians, less the ramp of {@code center}. It grows coarse as it grows. */
  public Outputs phase(float[] radians) {
    phase32 = radians;
    return this;
  }

  /** Unwrapped phase in radians, less the ramp of {@code center}. */
  public Outputs phase(double[] radians) {
    phase64 = radians;
    return this;
  }

  /**
   * Phase that never loses precision: whole turns, plus radians in [0, 2 pi). Either array may be
   * null, if only the other is wanted.
   */
  public Outputs phase(long[] wholeTurns, float[] radians) {
    turns = wholeTurns;
    angle = radians;
    return this;
  }

  /** The rate of change of frequency, in Hz/s. */
  public Outputs rate(float[] hertzPerSecond) {
    rate32 = hertzPerSecond;
    return this;
  }

  /** The rate of change of frequency, in Hz/s. */
  public Outputs rate(double[] hertzPerSecond) {
    rate64 = hertzPerSecond;
    return this;
  }

  /**
   * For {@link Method#PAPER} with no span: the phase after 0 to 4 differences in all, before and
   * after the filter, in radians per sample to that power. Each difference adds half a sample of
   * delay.
   */
  public Outputs derivative(int order, double[] values) {
    derivativeOrder = order;
    derivative = values;
    return this;
  }

  /** Signal power over the total noise power in the tracked band, in dB, from -100 to 150. */
  public Outputs snr(float[] decibels) {
    snr = decibels;
    return this;
  }

  /** 1 while locked, else 0. */
  public Outputs lock(byte[] flags) {
    lock = flags;
    return this;
  }

  /** The input with the carrier removed, with no delay: I and Q interleaved, two floats an item. */
  public Outputs baseband(float[] iq) {
    baseband = iq;
    return this;
  }

  /** Throws unless these settings give each of these outputs, and each array has room. */
  void check(Settings settings, int offset, int count) {
    check(settings, Output.FREQUENCY, frequency32, offset, count);
    check(settings, Output.FREQUENCY, frequency64, offset, count);
    check(settings, Output.PHASE, phase32, offset, count);
    check(settings, Output.PHASE, phase64, offset, count);
    check(settings, Output.PHASE, turns, offset, count);
    check(settings, Output.PHASE, angle, offset, count);
    check(settings, Output.RATE, rate32, offset, count);
    check(settings, Output.RATE, rate64, offset, count);
    check(settings, Output.SNR, snr, offset, count);
    check(settings, Output.LOCK, lock, offset, count);
    if (baseband != null) {
      Output.BASEBAND.checkAvailable(settings);
      Objects.checkFromIndexSize(offset, count, baseband.length / 2);
    }
    if (derivative != null) {
      Objects.checkFromIndexSize(offset, count, derivative.length);
      if (settings.method() != Method.PAPER
          || settings.span() != 0
          || derivativeOrder < settings.preDifferences()
          || derivativeOrder > 4) {
        throw new SettingException(
            "A derivative needs method=paper, no span, and an order from pre_differences to 4.");
      }
    }
  }

  private static void check(Settings settings, Output output, Object array, int offset, int count) {
    if (array != null) {
      output.checkAvailable(settings);
      Objects.checkFromIndexSize(offset, count, Array.getLength(array));
    }
  }
}
