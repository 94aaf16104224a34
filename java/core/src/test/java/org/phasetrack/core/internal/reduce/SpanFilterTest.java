package org.phasetrack.core.internal.reduce;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/** Tones go through a {@link FrontEnd}, so these measure the filter that really runs. */
class SpanFilterTest {
  private static final double CENTER = 0.11;

  private final float[] batch = new float[2 * Planar.BATCH];

  /** Returns the gain for a tone at a distance from the center, once the filter has filled. */
  private double gain(SpanFilter filter, FrontEnd front, double offset) {
    front.reset(0);
    int length = 0;
    for (int n = 0; n < 2 * filter.delay() + Planar.BATCH || length == 0; n += Planar.BATCH) {
      for (int j = 0; j < Planar.BATCH; j++) {
        double angle = Turns.RADIANS * Turns.wrap((CENTER + offset) * (n + j));
        batch[2 * j] = (float) Math.cos(angle);
        batch[2 * j + 1] = (float) Math.sin(angle);
      }
      length = front.process(batch, 0, Planar.BATCH);
    }
    return Math.hypot(front.output().re[length - 1], front.output().im[length - 1]);
  }

  /**
   * The design aims at 80 dB, and these are the figures that it achieves. The last three spans have
   * a first stage that only halves the rate, whose few taps fall furthest short.
   */
  @ParameterizedTest
  @CsvSource({
    "0.6, 76",
    "0.4, 78",
    "0.25, 78",
    "0.125, 79",
    "0.1, 79",
    "0.03125, 77",
    "0.02, 78",
    "0.004, 78",
    "0.0009, 78",
    "0.0625, 76",
    "0.0316, 64",
    "0.0344, 63"
  })
  void stopBandIsThisFarDown(double span, double decibels) {
    SpanFilter filter = new SpanFilter(span, 2 * span, false);
    FrontEnd front = new FrontEnd(filter, CENTER, new Guide(CENTER), 1);
    // A side lobe is about a twentieth of a span wide, so this grid finds the highest.
    double worst = 0.75 * span;
    double highest = 0;
    for (double offset = worst; offset <= 0.5; offset += span / 400) {
      double gain = Math.abs(filter.gain(offset));
      if (gain > highest) {
        highest = gain;
        worst = offset;
      }
    }
    for (double offset : new double[] {worst, -worst, 0.75 * span, 0.5}) {
      double gain = gain(filter, front, offset);
      assertEquals(Math.abs(filter.gain(offset)), gain, 1e-6);
      assertTrue(20 * Math.log10(gain) < -decibels, 20 * Math.log10(gain) + " dB at " + offset);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0039, 0.002, 0.0002})
  void aReducerInFrontLetsNothingMoreIn(double span) {
    SpanFilter filter = new SpanFilter(span, 2 * span, true);
    FrontEnd front = new FrontEnd(filter, CENTER, new Guide(CENTER), 1);
    for (double offset = 0.75 * span; offset <= 0.5; offset += span / 400) {
      assertEquals(0, filter.gain(offset), 1.3e-4, "at " + offset);
    }
    for (double spans : new double[] {0, 0.5, 0.6, 0.8, 4 / (span * filter.decimation()) - 0.5}) {
      assertEquals(Math.abs(filter.gain(spans * span)), gain(filter, front, spans * span), 1e-4);
    }
    assertEquals(1, filter.gain(span / 2), 0.04);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.9, 0.6, 0.1, 0.02, 0.0009})
  void passBandIsFlat(double span) {
    SpanFilter filter = new SpanFilter(span, 2 * span, false);
    FrontEnd front = new FrontEnd(filter, CENTER, new Guide(CENTER), 1);
    for (int step = -5; step <= 5; step++) {
      assertEquals(1, gain(filter, front, step * span / 10), 5e-4, "step " + step);
    }
  }
}
