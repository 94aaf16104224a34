package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.settings;
import static org.phasetrack.core.Signals.sweep;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.kernel.Turns;

/** The Monte Carlo bound on auto's frequency error. SNRs here are the paper's. */
class AutoAccuracyTest {
  private static final String TYPE_3 = "timescale=80 degree=3 max_rate=0.004 beyond_nyquist=true";

  /** With -Dphasetrack.figures=true, every whole decibel is tried and each result is printed. */
  private static final boolean EVERY_SNR = Boolean.getBoolean("phasetrack.figures");

  private static Function<SplittableRandom, Sweep> signal(String name, double timescale) {
    double steepest = 2 / (timescale * timescale);
    return random -> {
      double phase = random.nextDouble(2 * Math.PI);
      double anywhere = random.nextDouble(-0.5, 0.5);
      return switch (name) {
        case "type 1" -> new Sweep(1, phase, 0.01, 0, 0);
        case "type 2" -> new Sweep(1, phase, 0, 0.25 / 999, 0);
        case "type 3" -> new Sweep(1, phase, 0, 0, 32.0 / (999 * 999));
        case "tones" -> new Sweep(1, phase, anywhere, 0, 0);
        default -> new Sweep(1, phase, anywhere, random.nextDouble(-steepest, steepest), 0);
      };
    };
  }

  /** Decibels above equation 3.18 for the best 99% of runs, counted from a quarter of the way. */
  static double excess(String settings, String signal, double paperSnr, int runs, int length) {
    Tracker tracker = new Tracker(settings(settings));
    boolean folded = !tracker.settings().beyondNyquist();
    SplittableRandom random = new SplittableRandom(1);
    float[] iq = new float[2 * length];
    double[] frequency = new double[length];
    double[] squares = new double[runs];
    for (int run = 0; run < runs; run++) {
      Sweep sweep = signal(signal, tracker.settings().timescale()).apply(random);
      Signals.noisy(sweep, Signals.fromPaper(paperSnr), random.nextLong()).generate(iq, 0, length);
      tracker.reset();
      tracker.process(iq, 0, length, new Outputs().frequency(frequency), 0);
      double delay = tracker.frequencyDelay();
      for (int n = length / 4; n < length; n++) {
        double error = frequency[n] - sweep.frequencyAt(n - delay);
        error = 2 * Math.PI * (folded ? Turns.wrap(error) : error);
        squares[run] += error * error / (length - length / 4.0);
      }
    }
    double mean = Arrays.stream(squares).sorted().limit(runs * 99L / 100).average().orElseThrow();
    double excess = 10 * Math.log10(mean / Design.of(tracker.settings()).noiseGain(1)) + paperSnr;
    if (EVERY_SNR) {
      System.out.printf("%s, %s, %.0f dB: %+.2f dB%n", settings, signal, paperSnr, excess);
    }
    return excess;
  }

  private static void assertBound(double excess, String what) {
    assertEquals(0, excess, 0.5, what);
  }

  @ParameterizedTest
  @ValueSource(strings = {"type 1", "type 2", "tones", "sweeps"})
  void timescale64(String signal) {
    for (int snr = 1; snr <= 40; snr += EVERY_SNR || snr < 4 ? 1 : 3) {
      assertBound(excess("timescale=64", signal, snr, 1000, 1000), snr + " dB");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {4, 6, 12, 20, 40})
  void type3(double snr) {
    assertBound(excess(TYPE_3, "type 3", snr, 1000, 1000), snr + " dB");
  }

  @ParameterizedTest
  @CsvSource({"tones, -16", "sweeps, -16", "sweeps, -5", "sweeps, 40"})
  void timescale4096(String signal, double snr) {
    assertBound(excess("timescale=4096", signal, snr, 100, 64000), snr + " dB");
  }

  @ParameterizedTest
  @CsvSource({"64, 400", "4096, 40", "1e6, 10"})
  void cleanSweepHasNoSteadyError(double timescale, int timescales) {
    Sweep sweep = sweep(-0.31, 0.1 / (timescale * timescale), CLEAN, 1);
    Tracker tracker = new Tracker(settings("beyond_nyquist=true timescale=" + timescale));
    float[] iq = new float[8192];
    double[] phase = new double[4096];
    while (sweep.position() < timescale * timescales) {
      sweep.generate(iq, 0, phase.length);
      tracker.process(iq, 0, phase.length, new Outputs().phase(phase), 0);
    }
    double instant = sweep.position() - 1 - tracker.phaseDelay();
    assertEquals(0, Math.IEEEremainder(sweep.phaseAt(instant) - phase[4095], 2 * Math.PI), 1e-5);
  }

  @Test
  void steepSweepIsFoundOnlyWithinMaxRate() {
    Sweep sweep = sweep(0.2, -6e-5, -8, 1);
    float[] iq = samples(sweep, 8000);
    Track track = Track.of("timescale=1000 max_rate=1e-4", iq);
    assertTrue(track.worstPhaseError(sweep, 3000, 8000) < 0.6);
    assertEquals(0, Track.of("timescale=1000", iq).lockedShare(0, 8000));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-10, 0, 10, 30, 60})
  void snrIsTheUsualFigure(double decibels) {
    Track track = Track.of("timescale=2000", samples(sweep(0.1, 1e-7, decibels, 1), 30000));
    double mean = IntStream.range(10000, 30000).mapToDouble(n -> track.snr[n]).sum() / 20000;
    assertEquals(decibels, mean, 0.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 64, 500})
  void noiseAloneDoesNotLock(int timescale) {
    Tracker tracker = new Tracker(settings("timescale=" + timescale));
    int[] events = {0};
    tracker.setListener((event, index) -> events[0]++);
    Sweep noise = sweep(0, 0, -120, timescale);
    float[] iq = new float[2 * timescale * 100];
    for (int hundreds = 0; hundreds < (timescale > 100 ? 1000 : 3000); hundreds++) {
      noise.generate(iq, 0, iq.length / 2);
      tracker.process(iq, 0, iq.length / 2, new Outputs(), 0);
    }
    assertEquals(0, events[0]);
  }
}
