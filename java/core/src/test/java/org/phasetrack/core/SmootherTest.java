package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.phasetrack.core.Signals.settings;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmootherTest {
  private static double[] parabola(int count) {
    return IntStream.range(0, count).mapToDouble(SmootherTest::parabolaAt).toArray();
  }

  private static double parabolaAt(double n) {
    return 7 + 0.5 * n - 1e-4 * n * n;
  }

  private static double[] smooth(Smoother smoother, double[] input, int cut) {
    double[] output = input.clone();
    for (int at = 0; at < input.length; at += cut) {
      smoother.process(output, at, Math.min(cut, input.length - at), output, at);
    }
    return output;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timescale=64",
        "timescale=5.5 degree=0",
        "timescale=700 poles=10 degree=4",
        "timescale=33 basis=fir delay=-4",
        "timescale=100 basis=laguerre nyquist=null"
      })
  void isTheConvolutionWithItsDesignHoweverCut(String filter) {
    double[] input = new SplittableRandom(1).doubles(1500).toArray();
    input[0] = 0;
    double[] taps = Design.of(settings(filter)).impulseResponse(input.length);
    double[] output = smooth(new Smoother(settings(filter), 0), input, 4096);
    for (int n = 0; n < input.length; n++) {
      double sum = 0;
      for (int m = 0; m <= n; m++) {
        sum += taps[m] * input[n - m];
      }
      assertEquals(sum, output[n], 1e-8);
    }
    assertArrayEquals(output, smooth(new Smoother(settings(filter), 0), input, 1));
    assertArrayEquals(output, smooth(new Smoother(settings(filter), 0), input, 7));
  }

  @Test
  void differencesAreInUnitsPerSecond() {
    Smoother first = new Smoother(settings("sample_rate=10 timescale=50"), 1);
    double slope = smooth(first, parabola(3000), 100)[2999];
    assertEquals(10 * (0.5 - 2e-4 * (2999 - first.delay())), slope, 1e-9);
    Smoother second = new Smoother(settings("sample_rate=10 timescale=50"), 2);
    assertEquals(-2e-2, smooth(second, parabola(3000), 100)[2999], 1e-9);
    assertThrows(SettingException.class, () -> new Smoother(settings("timescale=50"), 5));
  }

  @Test
  void missingValuesAreBridged() {
    double[] input = parabola(3000);
    input[0] = Double.NaN;
    input[2500] = Double.NaN;
    input[2501] = Double.NEGATIVE_INFINITY;
    Smoother smoother = new Smoother(settings("timescale=50"), 0);
    assertEquals(parabolaAt(2530 - smoother.delay()), smooth(smoother, input, 64)[2530], 1e-8);
  }

  /** Returns 5, with noise whose deviation is 0.01. */
  private static double[] noisyLevel(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, count).mapToDouble(n -> 5 + 0.01 * random.nextGaussian()).toArray();
  }

  private static double worstError(double[] level, int from) {
    return Arrays.stream(level).skip(from).map(x -> Math.abs(x - 5)).max().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timescale=8",
        "timescale=8 degree=0",
        "timescale=16 poles=10 degree=3",
        "timescale=12 basis=fir",
        "timescale=20 basis=laguerre",
        "timescale=200"
      })
  void missingValuesInNoiseAreBridgedWhereverTheyFall(String filter) {
    for (int at = 1000; at < 1064; at++) {
      double[] input = noisyLevel(1200);
      input[at] = Double.NaN;
      input[at + 70] = Double.POSITIVE_INFINITY;
      input[at + 71] = 1e200;
      double[] output = smooth(new Smoother(settings(filter), 0), input, 4096);
      assertEquals(0, worstError(output, 900), 0.06, "at " + at);
      assertArrayEquals(output, smooth(new Smoother(settings(filter), 0), input, 1));
      assertArrayEquals(output, smooth(new Smoother(settings(filter), 0), input, 7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=8", "timescale=50", "timescale=12 basis=fir"})
  void longGapFollowsTheCurve(String filter) {
    double[] input = parabola(3000);
    Arrays.fill(input, 2003, 2900, Double.NaN);
    Smoother smoother = new Smoother(settings(filter), 0);
    assertEquals(parabolaAt(2899 - smoother.delay()), smooth(smoother, input, 100)[2899], 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=8", "timescale=12 basis=fir"})
  void changeOfFilterInNoiseMakesNoJumpWheneverItComes(String filter) {
    for (String next : List.of("timescale=6", "timescale=9", "timescale=200")) {
      for (int at = 1000; at < 1064; at++) {
        double[] values = noisyLevel(1200);
        Smoother smoother = new Smoother(settings(filter), 0);
        smoother.process(values, 0, at, values, 0);
        smoother.configure(settings(next), 0);
        smoother.process(values, at, values.length - at, values, at);
        assertEquals(0, worstError(values, 900), 0.06, next + " at " + at);
      }
    }
  }

  @Test
  void shortArrayIsRefusedWithNothingConsumed() {
    Smoother smoother = new Smoother(settings("timescale=8"), 0);
    assertThrows(
        IndexOutOfBoundsException.class,
        () -> smoother.process(parabola(200), 0, 200, new double[199], 0));
    assertThrows(
        IndexOutOfBoundsException.class,
        () -> smoother.process(new float[999], 0, 1000, new float[1000], 0));
    assertArrayEquals(new double[] {3}, smooth(smoother, new double[] {3}, 1));
  }

  @Test
  void changeOfFilterKeepsTheCurve() {
    double[] values = parabola(4000);
    Smoother smoother = new Smoother(settings("timescale=50"), 0);
    smoother.process(values, 0, 3001, values, 0);
    smoother.configure(settings("timescale=20"), 0);
    smoother.process(values, 3001, 999, values, 3001);
    assertEquals(parabolaAt(3005 - smoother.delay()), values[3005], 1e-8);
  }
}
