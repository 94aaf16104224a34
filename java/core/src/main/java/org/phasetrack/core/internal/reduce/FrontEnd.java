package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Planar;

/**
 * What comes before an engine: the filter for {@code span}, the shift by {@code center}, and the
 * {@code exponent}. It filters before it shifts, so that a narrow span is shifted at its low rate.
 */
public final class FrontEnd {
  private final long centerStep;

  /** Null unless the span's filter starts with one. */
  private final Reducer reducer;

  private final Decimator[] stages;
  private final Mixer mixer;
  private final int exponent;
  private final Planar input = new Planar(Planar.BATCH);
  private final Planar raised = new Planar(Planar.BATCH);
  private Planar unraised;
  private Planar output;

  /**
   * Builds a front end.
   *
   * @param center the middle of the span, in cycles per sample
   * @param guide what to take out of the input
   */
  public FrontEnd(SpanFilter span, double center, Guide guide, int exponent) {
    this.exponent = exponent;
    centerStep = Guide.fixed(center);
    reducer = span.first().factor() > 1 ? new Reducer(span.first()) : null;
    stages = new Decimator[span.stages().size()];
    int done = 1;
    for (int i = 0; i < stages.length; i++) {
      SpanFilter.Stage stage = span.stages().get(i);
      stages[i] =
          new Decimator(stage.factor(), reducer == null ? center * done : 0, stage.lowPass());
      done *= stage.factor();
    }
    mixer =
        new Mixer(
            guide,
            span.decimation(),
            (long) span.delay(),
            span.filters() ? center : 0,
            reducer != null);
  }

  /** Starts again, at one of the guide's samples. */
  public void reset(long sample) {
    if (reducer != null) {
      reducer.reset();
      reducer.setOffset(0, centerStep);
    }
    for (Decimator stage : stages) {
      stage.reset();
    }
    mixer.reset(sample);
  }

  /** The most samples that the next call of {@link #process} may take. */
  public long capacity() {
    return reducer == null ? Planar.BATCH : reducer.samplesFor(Planar.BATCH);
  }

  /** With no span, lets samples go by that another stage has mixed for itself. */
  public void skip(int count) {
    mixer.skip(count);
  }

  /** Takes interleaved samples, and returns the length of {@link #output}. */
  public int process(float[] iq, int offset, int count) {
    int length = count;
    if (reducer == null) {
      input.split(iq, offset, count);
      output = input;
    } else {
      length = reducer.process(iq, offset, count);
      output = reducer.output();
    }
    for (int i = 0; i < stages.length && length > 0; i++) {
      length = stages[i].process(output, length);
      output = stages[i].output();
    }
    if (length > 0) {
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
