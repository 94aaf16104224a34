package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.DesignTest.settings;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.internal.design.ExponentLoss;

class ErrorBudgetTest {
  private static final String BASE = "sample_rate=8000;bandwidth=100;";

  /** Returns the tracker's rms error in phase, frequency and rate, once it has settled. */
  private static double[] measure(
      Settings settings, double snr, double rate, double acceleration, int length) {
    Sweep sweep = new Sweep(settings.sampleRate(), 0, 0, rate, acceleration);
    sweep.setSnr(snr);
    float[] iq = new float[2 * length];
    sweep.generate(iq, 0, length);
    double[] phase = new double[length];
    double[] frequency = new double[length];
    double[] slope = new double[length];
    Tracker tracker = new Tracker(settings);
    tracker.process(iq, 0, length, new Outputs().phase(phase).frequency(frequency).rate(slope), 0);
    double turn = 2 * Math.PI / settings.exponent();
    double[] sums = new double[3];
    int skip = 2000;
    for (int n = skip; n < length; n++) {
      sums[0] +=
          Math.pow(Math.IEEEremainder(phase[n] - sweep.phaseAt(n - tracker.phaseDelay()), turn), 2);
      sums[1] += Math.pow(frequency[n] - sweep.frequencyAt(n - tracker.frequencyDelay()), 2);
      double seconds = (n - tracker.delay(Output.RATE)) / settings.sampleRate();
      sums[2] += Math.pow(slope[n] - rate - acceleration * seconds, 2);
    }
    return Arrays.stream(sums).map(sum -> Math.sqrt(sum / (length - skip))).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "method=paper, 20",
    "method=paper;delay=0, 20",
    "method=auto, 5",
    "basis=fir;noise_order=0, 5",
    "delay=0, 10",
    "span=2000, 0",
    "span=2000;delay=30, 10",
    "span=200, 10",
    "span=250, 10",
    "span=260, 10",
    "span=400, 10",
    "span=800, 10",
    "span=200;method=paper, 20",
    "span=200;basis=laguerre, 10",
    "span=200;basis=fir;noise_order=0, 10",
    "span=2000;basis=fir;noise_order=0;bandwidth=20, 10",
    "span=200;exponent=2, 20",
    "span=2400;bandwidth=1200, 25",
    "span=2400;bandwidth=1200;method=paper, 25",
    "exponent=2;bandwidth=25, 3",
    "exponent=4;bandwidth=25, 9"
  })
  void noiseIsWhatTheTrackerShows(String more, double snr) {
    Settings settings = settings(BASE + more);
    assertTrue(new ErrorBudget(settings).holds(snr, 0, 0));
    double[] measured = measure(settings, snr, 0, 0, 200_000);
    for (int order = 0; order < 3; order++) {
      assertEquals(
          1, measured[order] / new ErrorBudget(settings).noise(order, snr), 0.06, "order " + order);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "method=paper;degree=1, 0, 500, 0",
    "method=paper;degree=1, 1, 0, 2000",
    "method=paper;delay=0, 0, 0, 20000",
    "degree=1, 0, 500, 0",
    "degree=1, 1, 0, 2000",
    "delay=0, 0, 0, 20000",
    "span=400;degree=1, 0, 100, 0",
    "span=400;degree=1, 1, 0, 400",
    "span=2000;degree=1, 1, 0, 2000"
  })
  void biasIsWhatTheTrackerShows(String more, int order, double rate, double acceleration) {
    Settings settings = settings(BASE + more);
    double measured = measure(settings, Double.POSITIVE_INFINITY, rate, acceleration, 4000)[order];
    assertEquals(1, measured / new ErrorBudget(settings).bias(order, rate, acceleration), 0.02);
  }

  @Test
  void sweepWithinTheDegreeCausesNoBias() {
    assertEquals(0, new ErrorBudget(settings(BASE + "degree=2")).bias(0, 1000, 0));
    assertEquals(0, new ErrorBudget(settings(BASE + "degree=3")).bias(0, 1000, 1000));
  }

  @Test
  void holdingNeedsSignalAndATameSweep() {
    ErrorBudget auto = new ErrorBudget(settings(BASE + "method=auto"));
    assertTrue(auto.holds(0, 1e4, 0));
    assertFalse(auto.holds(-8, 0, 0));
    assertFalse(auto.holds(30, 0, 1e7));
    ErrorBudget paper = new ErrorBudget(settings(BASE + "method=paper"));
    assertTrue(paper.holds(12, 0, 0));
    assertFalse(paper.holds(0, 0, 0));
    // Behind a narrow span the predictor looks many samples ahead, and so needs more signal.
    assertTrue(auto.holds(-1, 0, 0));
    assertFalse(new ErrorBudget(settings(BASE + "span=200")).holds(-1, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({"2, -5", "2, 5", "4, 3", "8, 12", "8, 25"})
  void exponentLossMatchesRandomSamples(int exponent, double snr) {
    SplittableRandom random = new SplittableRandom(1);
    double deviation = Math.sqrt(ErrorBudget.angleVariance(snr));
    int count = 200_000;
    double along = 0;
    double across = 0;
    for (int n = 0; n < count; n++) {
      Complex x =
          new Complex(1 + deviation * random.nextGaussian(), deviation * random.nextGaussian());
      along += x.abs() * Math.cos(exponent * x.arg()) / count;
      across += x.abs() * x.abs() * Math.pow(Math.sin(exponent * x.arg()), 2) / count;
    }
    double loss = across / Math.pow(exponent * along * deviation, 2);
    assertEquals(1, loss / ExponentLoss.of(exponent, snr), 0.05);
  }
}
