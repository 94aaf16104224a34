package org.phasetrack.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Design;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.simulation.Scenario.Variant;

/**
 * The claims that docs/filters.md lists. SNRs here are the paper's, 3.01 dB above the usual ones.
 */
class PaperClaimsTest {
  private static final int[] REFERENCE_SNRS = {0, 2, 4, 6, 8, 10, 12, 14, 16, 20};

  /** The most that a few failed runs may add, in dB. It is empirical: this seed adds up to 3.4. */
  private static final double RARE_FAILURES = 4;

  /** Simulates the filters whose names match a pattern. */
  private static List<VarianceCurve> run(
      Scenario scenario, String names, int runs, int... paperSnrs) {
    Study all = scenario.study();
    List<Filter> filters = all.filters().stream().filter(f -> f.name().matches(names)).toList();
    List<Double> snrs =
        Arrays.stream(paperSnrs).mapToObj(snr -> snr - Scenario.PAPER_SNR_OFFSET).toList();
    Study some =
        new Study(
            all.signal(),
            all.noise(),
            filters,
            all.order(),
            snrs,
            all.skip(),
            all.autoSkip(),
            all.window());
    return new MonteCarlo(runs, 1, 2).run(some, done -> {});
  }

  private static Scenario scenario(int type, int configuration, String name, Variant variant) {
    return new Scenario(type, configuration, name.charAt(1) - '0', variant);
  }

  /** The last column names the filters that the paper calls biased. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 1, none", "1, 2, 1, none", "1, 3, 1, none",
    "2, 1, 2, none", "2, 2, 2, none", "2, 3, 2, [A-D]2",
    "2, 1, 3, none", "2, 2, 3, none", "2, 3, 4, A4",
    "3, 1, 5, A5", "3, 2, 5, A5", "3, 3, 5, A5"
  })
  void atHighSnrOnlyBiasedFiltersDepartFromTheory(
      int type, int configuration, int table, String biased) {
    List<VarianceCurve> curves =
        run(new Scenario(type, configuration, table, Variant.NONE), "..", 1000, 20);
    assertEquals(PaperFilters.table(table).size(), curves.size());
    for (VarianceCurve curve : curves) {
      double excess = curve.last().excess();
      String name = curve.filter().name();
      assertTrue(
          name.matches(biased) ? excess > 0.3 : Math.abs(excess) < 0.3,
          name + " is " + excess + " dB above");
    }
  }

  /**
   * The two agree within 0.5 dB, except at the first SNR above one that fails. There either may
   * hold a few failed runs, or none, as its seed has it.
   */
  @ParameterizedTest
  @CsvFileSource(resources = "/paper-method-excess-db.csv", numLinesToSkip = 1)
  void matchesAnIndependentSimulation(ArgumentsAccessor row) {
    String name = row.getString(0);
    double[] expected = IntStream.range(3, row.size()).mapToDouble(row::getDouble).toArray();
    Scenario scenario = scenario(row.getInteger(1), row.getInteger(2), name, Variant.NONE);
    for (int i = 0; i < expected.length; i++) {
      if (expected[i] < VarianceCurve.FAILURE || i == expected.length - 1) {
        double excess = run(scenario, name, 1000, REFERENCE_SNRS[i]).get(0).last().excess();
        boolean atThreshold =
            i > 0 && expected[i - 1] >= VarianceCurve.FAILURE && i + 1 < expected.length;
        double least =
            atThreshold ? Math.min(expected[i] - 0.5, expected[i + 1]) : expected[i] - 0.5;
        double most = expected[i] + (atThreshold ? RARE_FAILURES : 0.5);
        assertTrue(excess > least && excess < most, excess + " dB at " + REFERENCE_SNRS[i]);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "predictor with a lead,    1, 2, F1, NONE,  6, true",
    "predictor with a lag,     1, 2, B1, NONE,  6, false",
    "difference after,         2, 2, E2, NONE,  6, true",
    "difference before,        2, 1, E2, NONE,  6, false",
    "no predictor,             2, 2, E2, UNWRAP_WITH_ESTIMATOR, 20, false",
    "angle noise,              2, 1, B2, ANGLE_NOISE, 10, true",
    "complex noise,            2, 1, B2, NONE, 10, false",
    "uniform noise,            2, 1, B2, UNIFORM_NOISE, 10, true",
    "half the timescale,       2, 2, D2, HALF_TIMESCALE, 7, true",
    "the whole timescale,      2, 2, D2, NONE, 7, false",
    "cubic phase at high SNR,  3, 3, G5, NONE, 100, false",
    "tone at the band's edge,  1, 1, B1, NYQUIST_TONE, 14, true",
    "start far from zero,      2, 2, H2, DOWN_SWEEP, 20, false",
    "auto from there,          2, 2, H2 auto, DOWN_SWEEP, 6, true"
  })
  void holdsOrFails(
      String what,
      int type,
      int configuration,
      String name,
      Variant variant,
      int snr,
      boolean holds) {
    double excess =
        run(scenario(type, configuration, name, variant), name, 200, snr).get(0).last().excess();
    assertEquals(holds, excess < VarianceCurve.FAILURE, what + ": " + excess + " dB above");
  }

  @Test
  void narrowFiltersBiasIsItsStartUp() {
    assertEquals(
        0,
        run(scenario(2, 3, "A4", Variant.LATE_COUNT), "A4", 1000, 20).get(0).last().excess(),
        0.2);
  }

  /** A symmetric FIR filter, or a Bessel one at its optimal delay, follows one degree more. */
  @Test
  void cubicPhaseHasNoBiasAfterTheStartUp() {
    Study all = scenario(3, 3, "G5", Variant.NONE).study();
    List<Filter> filters = all.filters().subList(1, 7);
    Study late = new Study(all.signal(), all.noise(), filters, 0, List.of(97.0), 500, 500, 64);
    for (VarianceCurve curve : new MonteCarlo(200, 1, 2).run(late, done -> {})) {
      assertEquals(0, curve.last().excess(), 0.3, curve.filter().name());
    }
  }

  /** The product of two samples holds noise times noise, which is white, and so is not reduced. */
  @Test
  void complexDomainHasNoThresholdButALossThatGrowsSteadily() {
    VarianceCurve curve =
        run(scenario(2, 1, "B2", Variant.COMPLEX_DOMAIN), "B2", 200, 6, 12, 18).get(0);
    Design design = Design.of(curve.filter().settings());
    for (VarianceCurve.Point point : curve.points()) {
      double loss =
          1
              + 2
                  * ErrorBudget.angleVariance(point.snr())
                  * design.noiseGain(0)
                  / design.noiseGain(1);
      assertEquals(10 * Math.log10(loss), point.excess(), 0.5);
    }
  }

  @ParameterizedTest
  @CsvSource({"E5, 51.02", "F5, 51.02", "G5, 59.30"})
  void solverFindsTableFivesTimescales(String name, double timescale) {
    assertEquals(timescale, PaperFilters.named(name).orElseThrow().settings().timescale(), 0.005);
  }
}
