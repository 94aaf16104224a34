package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Planar;

/**
 * What comes before an engine: the filter for {@code span}, the shift by {@code center}, and the
 * {@code exponent}. It filters before it shifts, so that a narrow span is shifted at its low rate.
 */
public final class FrontEnd {
  private final Decimator[] stages;
  private final Mixer mixer;
  private final int exponent;
  private final Planar raised = new Planar(Planar.BATCH);
  private Planar unraised;
  private Planar output;

  /** The center is in cycles per sample. */
  public FrontEnd(SpanFilter span, double center, int exponent) {
    this.exponent = exponent;
    stages = new Decimator[span.stages().size()];
    int done = 1;
    for (int i = 0; i < stages.length; i++) {
      SpanFilter.Stage stage = span.stages().get(i);
      stages[i] = new Decimator(stage.factor(), center * done, stage.lowPass());
      done *= stage.factor();
    }
    mixer = center == 0 ? null : new Mixer(center, span.decimation());
  }

  public void reset() {
    for (Decimator stage : stages) {
      stage.reset();
    }
    if (mixer != null) {
      mixer.reset();
    }
  }

  /** Takes at most a batch, leaving it unchanged, and returns the length of {@link #output}. */
  public int process(Planar samples, int count) {
    output = samples;
    int length = count;
    for (Decimator stage : stages) {
      length = stage.process(output, length);
      output = stage.output();
    }
    if (mixer != null && length > 0) {
      output = mixer.mix(output, length);
    }
    unraised = output;
    if (exponent > 1) {
      raise(length);
    }
    return length;
  }

  /** The output as it was before the exponent. */
  public Planar unraised() {
    return unraised;
  }

  public Planar output() {
    return output;
  }

  /**
   * Multiplies each angle and keeps the magnitude, which cannot overflow as a plain power would.
   */
  private void raise(int count) {
    for (int j = 0; j < count; j++) {
      double re = output.re[j];
      double im = output.im[j];
      double inverse = 1 / Math.sqrt(re * re + im * im + Double.MIN_NORMAL);
      double cos = re * inverse;
      double sin = im * inverse;
      for (int k = 1; k < exponent; k++) {
        double next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
      raised.re[j] = (float) re;
      raised.im[j] = (float) im;
    }
    output = raised;
  }
}
