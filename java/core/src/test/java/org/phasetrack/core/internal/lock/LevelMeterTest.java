package org.phasetrack.core.internal.lock;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevelMeterTest {
  private static final int TIMESCALE = 512;

  /** One of the meter's cells: an eighth of the timescale. */
  private static final int CELL = 64;

  private final SplittableRandom random = new SplittableRandom(1);
  private final LevelMeter meter = new LevelMeter(TIMESCALE, 1);

  /** Sums a carrier in noise as the phase detector would. Each value of the noise is repeated. */
  private Sums cell(double amplitude, double noisePower, int repeats) {
    Sums sums = new Sums();
    Sums run = new Sums();
    double deviation = Math.sqrt(noisePower / 2);
    for (int n = 0; n < CELL; n += repeats) {
      double re = (amplitude + deviation * random.nextGaussian()) / meter.amplitude() - 1;
      double im = deviation * random.nextGaussian() / meter.amplitude();
      run.set(repeats, repeats * re, repeats * im, repeats * (re * re + im * im));
      sums.add(run);
    }
    return sums;
  }

  private void feed(int cells, double amplitude, double noisePower) {
    for (int i = 0; i < cells; i++) {
      meter.add(cell(amplitude, noisePower, 1));
    }
  }

  private void settle(double noise) {
    meter.start(1, noise, noise, TIMESCALE);
    feed(100, 1, noise);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-10, 0, 10, 30, 60})
  void levelsAreUnbiasedAfterAWrongStart(double decibels) {
    double noise = Math.pow(10, -decibels / 10);
    meter.start(4, 2 * noise, 2 * noise, TIMESCALE);
    feed(200, 3, 9 * noise);
    int cells = 4000;
    double snr = 0;
    double squares = 0;
    for (int i = 0; i < cells; i++) {
      feed(1, 3, 9 * noise);
      snr -= 10 * Math.log10(meter.noise()) / cells;
      squares += Math.pow(meter.amplitude() / 3 - 1, 2) / cells;
    }
    assertEquals(decibels, snr, 0.2);
    assertEquals(0, Math.sqrt(squares), 0.05);
  }

  @Test
  void riseIsFollowedInOneCell() {
    settle(0.01);
    feed(1, 2, 0.01);
    assertEquals(2, meter.amplitude(), 0.05);
    assertEquals(0.0025, meter.noise(), 0.001);
  }

  @Test
  void fallInTheNoiseIsFollowedInOneCell() {
    settle(0.1);
    feed(1, 1, 0.01);
    assertEquals(0.01, meter.noise(), 0.004);
  }

  @Test
  void oneNoisyCellIsNotTakenForTheNoise() {
    settle(0.001);
    feed(1, 1, 0.1);
    assertEquals(0.001, meter.noise(), 0.0005);
  }

  @Test
  void oneEmptyCellLeavesAQuarterOfTheAmplitude() {
    settle(0.001);
    feed(1, 0, 0.001);
    assertEquals(0.25, meter.amplitude(), 0.01);
  }

  /** The meter allows for chance by dividing what it measures by 1.5. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 8})
  void correlatedNoiseIsMeasuredAndWhiteNoiseIsNotMistakenForIt(int repeats) {
    settle(0.1);
    int cells = 4000;
    double mean = 0;
    for (int i = 0; i < cells; i++) {
      meter.add(cell(1, 0.1, repeats));
      mean += meter.oversampling() / cells;
    }
    double expected = Math.max(1, repeats / 1.5);
    assertEquals(expected, mean, repeats == 1 ? 0.01 : 0.2 * expected);
  }

  @Test
  void noiseAloneIsNotMoreThanNoise() {
    settle(1);
    for (int i = 0; i < 1000; i++) {
      assertFalse(meter.isMoreThanNoise(cell(0, 1, 1)));
    }
    assertTrue(meter.isMoreThanNoise(cell(0, 8, 1)));
  }
}
