package org.phasetrack.core.internal.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.phasetrack.core.Design;
import org.phasetrack.core.Settings;

class TaperedFitTest {
  @Test
  void withEqualWeightsItIsThePapersFilterAtEveryDelay() {
    int taps = 21;
    double[] times = IntStream.range(0, taps).asDoubleStream().toArray();
    double[] weights = new double[taps];
    Arrays.fill(weights, 1);
    for (double delay : new double[] {0, 3.5, 10}) {
      Settings settings =
          Settings.builder()
              .set("basis", "fir")
              .timescale(taps)
              .degree(2)
              .noiseOrder(1)
              .delay(delay)
              .build();
      double[] paper = Design.of(settings).impulseResponse(taps);
      for (int m = 0; m < taps; m++) {
        double[] impulse = new double[taps];
        impulse[taps - 1 - m] = 1;
        TaperedFit fit = new TaperedFit(times, impulse, weights, 0, taps - 1, 3);
        assertEquals(paper[m], fit.at(taps - 1 - delay, 0), 1e-7);
      }
    }
  }
}
