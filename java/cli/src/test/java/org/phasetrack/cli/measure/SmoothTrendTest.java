package org.phasetrack.cli.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SmoothTrendTest {
  @Test
  void aCubicAndStepsBetweenGroupsGoAndARippleStays() {
    int[] groups = IntStream.range(0, 1000).map(i -> i / 600).toArray();
    double[] values = new double[1000];
    for (int i = 0; i < values.length; i++) {
      values[i] = 1e6 * i + 1e-3 * i * i * i + 50 * groups[i] + ripple(i);
    }
    values[300] = Double.NaN;
    double[] left = SmoothTrend.residuals(values, groups, 125);
    for (int i = 0; i < values.length; i++) {
      assertEquals(i == 300 ? Double.NaN : ripple(i), left[i], 0.1);
    }
  }

  private static double ripple(int i) {
    return i % 2 == 0 ? 1 : -1;
  }
}
