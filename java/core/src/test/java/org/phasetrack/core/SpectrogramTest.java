package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.find.Spectrogram;

class SpectrogramTest {
  private final Spectrogram picture =
      new Spectrogram(Settings.builder().timescale(32).build().timescale());

  private void feed(Sweep sweep, int length) {
    float[] iq = new float[2 * 250];
    for (int done = 0; done < length; done += 250) {
      sweep.generate(iq, 0, 250);
      picture.process(iq, 250);
    }
  }

  private double peak(int column) {
    int best = 0;
    for (int bin = 0; bin < picture.bins(); bin++) {
      best = picture.decibels(column, bin) > picture.decibels(column, best) ? bin : best;
    }
    return (double) best / picture.bins() - 0.5;
  }

  @ParameterizedTest
  @ValueSource(ints = {5000, 3_000_000})
  void ridgeFollowsASweepOfAnyLength(int length) {
    Sweep sweep = new Sweep(1, 0, -0.4, 0.7 / length, 0);
    feed(sweep, length);
    assertEquals(length, (double) picture.columns() * picture.columnWidth(), 0.02 * length);
    assertTrue(picture.columns() <= 1024);
    for (int column = 8; column < picture.columns(); column++) {
      assertEquals(sweep.frequencyAt((column + 0.5) * picture.columnWidth()), peak(column), 0.006);
    }
  }

  @Test
  void gapIsLeftEmpty() {
    feed(new Sweep(1, 0, 0.25, 0, 0), 5000);
    picture.skip(90_000);
    feed(new Sweep(1, 0, -0.125, 0, 0), 5000);
    assertEquals(0.25, peak((int) (2500 / picture.columnWidth())));
    assertEquals(Double.NaN, picture.decibels((int) (50_000 / picture.columnWidth()), 0));
    assertEquals(-0.125, peak((int) (97_500 / picture.columnWidth())));
  }
}
