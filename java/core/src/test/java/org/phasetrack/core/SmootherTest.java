package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.phasetrack.core.Signals.settings;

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
