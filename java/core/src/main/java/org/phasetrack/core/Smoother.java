package org.phasetrack.core;

import java.util.Objects;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.filter.ValueFilter;
import org.phasetrack.core.internal.kernel.Chunk;

/**
 * The paper's smoother, predictor or differentiator for any real stream, with no unwrapping.
 *
 * <p>A value that is not finite, or is above 1e100, counts as missing and is replaced by its
 * prediction. Output is finite, and bit-identical however the input is cut. Input and output may be
 * the same items of one array. One thread at a time may use a smoother.
 */
public final class Smoother {
  private static final int MAX_DIFFERENCES = 4;

  private final double[] widened = new double[Chunk.MAX_LENGTH];
  private FilterSpec spec;
  private ValueFilter filter;
  private int differences;
  private double scale = 1;

  /**
   * Creates a smoother from those settings that shape the filter.
   *
   * @param differences backward differences after the filter, 0 to 4, each times the sample rate
   * @throws SettingException if the filter cannot be designed
   */
  public Smoother(Settings settings, int differences) {
    configure(settings, differences);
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
    filter.process(input, offset, count, differences, scale, output, outputOffset);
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
    if (!settings.filter().equals(spec)) {
      ValueFilter next = new ValueFilter(FilterDesign.of(settings.filter()));
      if (filter != null) {
        next.takeOver(filter);
      }
      filter = next;
      spec = settings.filter();
    }
    this.differences = differences;
    scale = Math.pow(settings.sampleRate(), differences);
  }

  /** Starts again from the next value. */
  public void reset() {
    filter.reset();
  }

  /** Returns the delay in samples, with half a sample for each difference. */
  public double delay() {
    return filter.delay(differences);
  }
}
