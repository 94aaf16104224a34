package org.phasetrack.core;

import java.util.Arrays;
import java.util.Objects;
import org.phasetrack.core.ReferencedFilter.Predictor;

/**
 * The paper's smoother, predictor or differentiator for any real stream, with no unwrapping.
 *
 * <p>A value that is not finite, or is above 1e100, counts as missing and is replaced by its
 * prediction. Output is finite, and bit-identical however the input is cut. Input and output may be
 * the same items of one array. One thread at a time may use a smoother.
 */
public final class Smoother {
  private static final double LARGEST = 1e100;
  private static final int MAX_DIFFERENCES = 4;

  private final double[] values = new double[Curve.MAX_LENGTH + Kernels.PAD];
  private final double[] widened = new double[Curve.MAX_LENGTH];
  private final Differencer differencer = new Differencer();
  private ReferencedFilter filter;
  private int differences;
  private double scale = 1;
  private boolean started;

  /**
   * Creates a smoother from those settings that shape the filter.
   *
   * @param differences backward differences after the filter, 0 to 4, each times the sample rate
   * @throws SettingException if the filter cannot be designed
   */
  public Smoother(Settings settings, int differences) {
    configure(settings, differences);
  }

  Smoother(FilterSpec spec) {
    filter = filterFor(spec);
  }

  /** Filters {@code count} values, starting as if the first had always been there (5.7). */
  public void process(float[] input, int offset, int count, float[] output, int outputOffset) {
    Objects.checkFromIndexSize(offset, count, input.length);
    Objects.checkFromIndexSize(outputOffset, count, output.length);
    for (int done = 0; done < count; done += widened.length) {
      int length = Math.min(widened.length, count - done);
      for (int j = 0; j < length; j++) {
        widened[j] = input[offset + done + j];
      }
      process(widened, 0, length, widened, 0);
      for (int j = 0; j < length; j++) {
        float value = (float) widened[j];
        output[outputOffset + done + j] =
            Float.isInfinite(value) ? Math.copySign(Float.MAX_VALUE, value) : value;
      }
    }
  }

  /** Filters {@code count} values in double precision. */
  public void process(double[] input, int offset, int count, double[] output, int outputOffset) {
    Objects.checkFromIndexSize(offset, count, input.length);
    Objects.checkFromIndexSize(outputOffset, count, output.length);
    int chunk = ReferencedFilter.chunkLength(filter.spec.timescale(), 64);
    for (int done = 0; done < count; ) {
      int from = filter.filled;
      int length = Math.min(chunk - from, count - done);
      take(input, offset + done - from, from, from + length);
      differencer.evaluate(filter.segment, differences, scale, 0, from, from + length, values);
      System.arraycopy(values, 0, output, outputOffset + done, length);
      done += length;
      filter.filled += length;
      if (filter.filled == chunk) {
        filter.endChunk();
        filter.publish();
      }
    }
  }

  /**
   * Changes the filter while running.
   *
   * @throws SettingException if it is refused; nothing has changed then
   */
  public void configure(Settings settings, int differences) {
    if (differences < 0 || differences > MAX_DIFFERENCES) {
      throw new SettingException(
          "differences is " + differences + ", but must be a whole number from 0 to 4.");
    }
    if (filter == null || !filter.spec.equals(settings.filter())) {
      ReferencedFilter next = filterFor(settings.filter());
      if (started) {
        refreshReference();
        next.takeOver(filter);
      }
      filter = next;
    }
    this.differences = differences;
    scale = Math.pow(settings.sampleRate(), differences);
  }

  /** Starts again from the next value. */
  public void reset() {
    started = false;
    filter.reference.clear();
    filter.history.clear();
    filter.restart();
    Arrays.fill(filter.realization.input, 0);
  }

  /** Returns the delay in samples, with half a sample for each difference. */
  public double delay() {
    return filter.delay(differences);
  }

  void takeOver(Smoother old) {
    started = old.started;
    old.refreshReference();
    filter.takeOver(old.filter);
  }

  private static ReferencedFilter filterFor(FilterSpec spec) {
    return new ReferencedFilter(spec, spec.degree(), Predictor.QUIET, false);
  }

  /**
   * Fits the reference to the values up to now, for a filter that is about to take over from it.
   * The last fit may be many timescales old, and its noise grows fast with age. A chunk can end
   * only on a whole step, so predictions fill the step and the index is then moved back.
   */
  private void refreshReference() {
    int now = filter.filled;
    if (now > 0) {
      int end = (now + StepMatrix.STEP - 1) & -StepMatrix.STEP;
      for (int j = now; j < end; j++) {
        bridge(j);
        filter.realization.estimate(j, j + 1);
      }
      filter.filled = end;
      filter.endChunk();
      filter.filled = now - end;
    }
  }

  /** Puts the prediction in place of input j. The estimates before j must have been computed. */
  private void bridge(int j) {
    Realization realization = filter.realization;
    realization.input[realization.origin + j] = realization.predict(j);
  }

  /** Takes inputs into the chunk, and computes their estimates. */
  private void take(double[] input, int at, int from, int to) {
    Realization realization = filter.realization;
    int estimated = from;
    for (int j = from; j < to; j++) {
      double x = input[at + j];
      boolean present = Math.abs(x) <= LARGEST;
      if (present && !started) {
        // Everything so far was missing, so the state is still zero.
        started = true;
        filter.reference.c0 = x;
        filter.publish();
      }
      if (present) {
        realization.input[realization.origin + j] = x - filter.reference.at(j);
      } else {
        realization.estimate(estimated, j);
        estimated = j;
        bridge(j);
      }
    }
    realization.estimate(estimated, to);
  }
}
