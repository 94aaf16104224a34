package org.phasetrack.core;

import java.util.ArrayList;
import java.util.List;

/**
 * What comes before an engine: the filter for {@code span}, the shift by {@code center}, and the
 * {@code exponent}. It filters before it shifts, so that a narrow span is shifted at its low rate.
 */
final class FrontEnd {
  /** In spans from the center: the filter is flat to the first and 80 dB down from the second. */
  private static final double PASS_EDGE = 0.5;

  private static final double STOP_EDGE = 0.75;

  /** A span wider than this share of the band leaves no room for a filter. */
  private static final double WIDEST_FILTERED = 0.9;

  private static final int LAST_FACTOR = 4;
  private static final int LARGEST_FACTOR = 64;

  /** Input samples for each of the engine's: a power of two. */
  final int decimation;

  /** In input samples. */
  final double delay;

  /** The engine's sample rate over the width of the noise that reaches it. */
  final double colour;

  private final Decimator[] stages;
  private final Mixer mixer;
  private final int exponent;
  private final Planar raised = new Planar(Planar.BATCH);
  private Planar unraised;
  private Planar output;

  FrontEnd(Settings settings) {
    double span = settings.span() / settings.sampleRate();
    double center = settings.center() / settings.sampleRate();
    exponent = settings.exponent();
    boolean filtered = span > 0 && span <= WIDEST_FILTERED;
    decimation =
        filtered && settings.preDifferences() == 0
            ? Math.max(1, Integer.highestOneBit((int) (0.5 / (span * exponent))))
            : 1;
    List<Decimator> chain = new ArrayList<>();
    double lag = 0;
    int done = 1;
    while (filtered && (chain.isEmpty() || done < decimation)) {
      int left = decimation / done;
      int factor = left > LAST_FACTOR ? Math.min(LARGEST_FACTOR, left / LAST_FACTOR) : left;
      double kept = STOP_EDGE * span * done;
      double stop = factor == left ? Math.min(0.5, kept) : 1.0 / factor - kept;
      Decimator stage = new Decimator(factor, center * done, PASS_EDGE * span * done, stop);
      chain.add(stage);
      lag += stage.delay() * done;
      done *= stage.factor();
    }
    stages = chain.toArray(new Decimator[0]);
    delay = lag;
    colour = filtered ? Math.max(1, 1 / ((PASS_EDGE + STOP_EDGE) * span * decimation)) : 1;
    mixer = center == 0 ? null : new Mixer(center, decimation);
  }

  /** Whether two settings need the same front end, and the same kind of engine behind it. */
  static boolean same(Settings a, Settings b) {
    return a.sampleRate() == b.sampleRate()
        && a.center() == b.center()
        && a.span() == b.span()
        && a.exponent() == b.exponent()
        && a.method() == b.method()
        && a.modulation() == b.modulation()
        && a.preDifferences() == b.preDifferences()
        && a.domain() == b.domain();
  }

  /** Whether the span is narrow enough to have a filter. */
  boolean filters() {
    return stages.length > 0;
  }

  /** Returns the gain of the span's filter at a distance from the center, in cycles per sample. */
  double gain(double offset) {
    double gain = 1;
    double cycles = offset;
    for (Decimator stage : stages) {
      gain *= stage.gain(cycles);
      cycles *= stage.factor();
    }
    return gain;
  }

  void reset() {
    for (Decimator stage : stages) {
      stage.reset();
    }
    if (mixer != null) {
      mixer.reset();
    }
  }

  /** Takes at most a batch, leaving it unchanged, and returns the length of {@link #output}. */
  int process(Planar samples, int count) {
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
  Planar unraised() {
    return unraised;
  }

  Planar output() {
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
