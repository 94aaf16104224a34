package org.phasetrack.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Settings;

class MonteCarloTest {
  private static final Settings PAPER =
      Settings.parse(Map.of("sample_rate", "8000", "timescale", "64", "method", "paper"));
  private static final Signal SWEEP = new Signal(8000, 5000, 0, 200, 400);

  private static Study study(Settings settings, Noise noise, int order, Double... snrs) {
    return new Study(
        SWEEP, noise, List.of(new Filter("x", settings)), order, List.of(snrs), 500, 500, 64);
  }

  private static List<VarianceCurve> run(Study study, long seed, int threads) {
    return new MonteCarlo(100, seed, threads).run(study, done -> {});
  }

  @ParameterizedTest
  @CsvSource({"paper", "auto"})
  void resultsDependOnTheSeedAndNotOnTheThreads(String method) {
    Study study = study(PAPER.with("method", method), Noise.GAUSSIAN, 1, -3.0, 10.0);
    List<VarianceCurve> alone = run(study, 5, 1);
    assertEquals(alone, run(study, 5, 3));
    assertNotEquals(alone, run(study, 6, 3));
  }

  @Test
  void progressAddsUpToTheSize() {
    Study study = study(PAPER, Noise.GAUSSIAN, 1, 0.0, 10.0);
    AtomicLong done = new AtomicLong();
    new MonteCarlo(7, 1, 2).run(study, done::addAndGet);
    assertEquals(study.size(7), done.get());
  }

  @ParameterizedTest
  @EnumSource(Noise.class)
  void everyKindOfNoiseHasTheSameVariance(Noise noise) {
    assertEquals(0, run(study(PAPER, noise, 0, 20.0), 1, 2).get(0).last().excess(), 0.2);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "1, 2", "2, 2", "0, 3", "2, 3", "3, 3", "1, 4"})
  void differencesGoBeforeOrAfterTheFilter(int before, int inAll) {
    Settings settings = PAPER.with("pre_differences", String.valueOf(before));
    assertEquals(
        0, run(study(settings, Noise.GAUSSIAN, inAll, 30.0), 1, 2).get(0).last().excess(), 0.2);
  }

  @Test
  void meanErrorIsTheBiasOfTheSweep() {
    Settings settings = PAPER.with("degree", "1");
    double bias = run(study(settings, Noise.GAUSSIAN, 0, 40.0), 1, 2).get(0).last().bias();
    assertEquals(1, bias / new ErrorBudget(settings).bias(0, 400 * 8000 / 4999.0, 0), 0.01);
  }

  /** An FIR filter that matches the signal and the differences is the best unbiased estimator. */
  @ParameterizedTest
  @CsvSource({"1, 1, B1", "1, 3, E1", "2, 2, B2", "2, 3, E2", "3, 1, B5"})
  void boundIsReachedByTheMatchedFilter(int type, int configuration, String name) {
    int table = name.charAt(1) - '0';
    Study study = new Scenario(type, configuration, table, Scenario.Variant.NONE).study();
    Settings matched = study.filters().get(name.charAt(0) - 'A').settings();
    assertEquals(
        1, study.bound(10) / Math.pow(new ErrorBudget(matched).noise(study.order(), 10), 2), 1e-3);
  }

  @Test
  void thresholdIsAboveTheLastFailure() {
    List<VarianceCurve.Point> points =
        List.of(
            new VarianceCurve.Point(0, 1, 0, 1),
            new VarianceCurve.Point(1, 9, 0, 1),
            new VarianceCurve.Point(2, 1, 0, 1));
    assertEquals(OptionalDouble.of(2), new VarianceCurve(null, points).threshold());
    assertTrue(new VarianceCurve(null, points.subList(0, 2)).threshold().isEmpty());
  }
}
