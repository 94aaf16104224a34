package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Exponent;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Trig;
import org.phasetrack.core.internal.reduce.Reducer;
import org.phasetrack.core.internal.reduce.Reduction;

/** Makes a {@link Strip}, by steering a {@link Reducer} along a guide. */
final class StripCutter {
  /** The reducer is steered anew after so many outputs, half the shortest window of a ridge. */
  private static final int STEERED_OUTPUTS = 16;

  /** It may be off by this share of its output's rate, which costs 0.01 dB. */
  private static final double STEERING = 0.01;

  private final Course guide;
  private final Reduction reduction;
  private final int exponent;
  private final long first;
  private final long end;
  private final Reducer reducer;
  private final double origin;
  private final float[] iq;
  private final float[] raised;
  private final Polynomial scratch = new Polynomial();
  private long position;
  private int made;

  /** Prepares for the samples from {@code first} to before {@code end}. */
  StripCutter(Course guide, Reduction reduction, int exponent, long first, long end) {
    this.guide = guide;
    this.reduction = reduction;
    this.exponent = exponent;
    this.first = first;
    this.end = end;
    position = first;
    reducer = new Reducer(reduction);
    guide.expand((double) first, scratch).truncate(2).c0 = 0;
    reducer.prime(scratch, 0);
    reducer.setTolerance(STEERING / reduction.factor());
    origin = (double) first + reducer.nextInstant();
    iq = new float[2 * (int) ((end - first) / reduction.factor())];
    raised = new float[exponent > 1 ? 2 * Planar.BATCH : 0];
  }

  long first() {
    return first;
  }

  long end() {
    return end;
  }

  /** Takes the next interleaved samples. */
  void process(float[] samples, int offset, int count) {
    process(position, samples, offset, count);
  }

  /** Takes interleaved samples that start at an index, and uses those that it is waiting for. */
  void process(long index, float[] samples, int offset, int count) {
    long stop = Math.min(end, index + count);
    while (position < stop) {
      long untilSteered = reducer.samplesFor(STEERED_OUTPUTS - made % STEERED_OUTPUTS);
      int length = (int) Math.min(stop - position, untilSteered);
      int at = offset + (int) (position - index);
      if (exponent == 1) {
        keep(reducer.process(samples, at, length));
      } else {
        length = Math.min(length, Planar.BATCH);
        Exponent.raise(samples, at, length, exponent, raised);
        keep(reducer.process(raised, 0, length));
      }
      position += length;
      if (length == untilSteered) {
        guide.expand((double) position, scratch);
        reducer.steer(scratch.c1, 2 * scratch.c2);
      }
    }
  }

  /** Returns the strip, less the first outputs, whose filter reached back before the samples. */
  Strip finish() {
    int unfilled =
        Math.min(made, (int) Math.ceil(2 * reduction.delay() / reduction.factor()) * 5 / 6);
    float[] kept = Arrays.copyOfRange(iq, 2 * unfilled, 2 * made);
    float unit = Float.MIN_NORMAL;
    for (float part : kept) {
      unit = Math.max(unit, Math.abs(part));
    }
    for (int i = 0; i < kept.length; i++) {
      kept[i] /= unit;
    }
    double step = reduction.factor();
    return new Strip(new Baseband(origin + unfilled * step, step, kept), guide, reduction, unit);
  }

  private void keep(int outputs) {
    Planar output = reducer.output();
    for (int k = 0; k < outputs; k++, made++) {
      float cos = Trig.cosine((float) reducer.steeredPhase(k));
      float sin = Trig.sine((float) reducer.steeredPhase(k));
      iq[2 * made] = output.re[k] * cos - output.im[k] * sin;
      iq[2 * made + 1] = output.re[k] * sin + output.im[k] * cos;
    }
  }
}
