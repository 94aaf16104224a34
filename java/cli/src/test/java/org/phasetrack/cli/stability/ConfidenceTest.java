package org.phasetrack.cli.stability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConfidenceTest {
  private static final int RUNS = 400;
  private static final int LENGTH = 600;
  private static final int M = 10;

  /** Kasdin and Walter's filter gives any power law from white noise. */
  private static PhaseRecord record(PowerLaw noise, SplittableRandom random) {
    double[] white = DoubleStream.generate(random::nextGaussian).limit(LENGTH).toArray();
    double[] taps = new double[LENGTH];
    PhaseRecord record = new PhaseRecord(1);
    for (int i = 0; i < LENGTH; i++) {
      taps[i] = i == 0 ? 1 : taps[i - 1] * ((2 - noise.alpha()) / 2.0 + i - 1) / i;
      double sum = 0;
      for (int k = 0; k <= i; k++) {
        sum += taps[k] * white[i - k];
      }
      record.add(1, sum);
    }
    record.cut();
    return record;
  }

  @ParameterizedTest
  @EnumSource(PowerLaw.class)
  void intervalsHoldTheTruthAsOftenAsTheySay(PowerLaw noise) {
    SplittableRandom random = new SplittableRandom(1);
    List<PhaseRecord> records = Stream.generate(() -> record(noise, random)).limit(RUNS).toList();
    for (Deviation kind : Deviation.values()) {
      // The total deviation is an estimate of Allan's.
      Deviation plain = kind == Deviation.TOTDEV ? Deviation.OADEV : kind;
      double truth =
          Math.sqrt(
              records.stream()
                  .mapToDouble(one -> Math.pow(plain.of(plain.sum(one, M), M), 2))
                  .average()
                  .orElseThrow());
      double[] factors = Confidence.factors(kind, noise, M, kind.sum(records.get(0), M).terms());
      long inside =
          records.stream()
              .mapToDouble(one -> kind.of(kind.sum(one, M), M))
              .filter(value -> value * factors[0] <= truth && truth <= value * factors[1])
              .count();
      assertEquals(Confidence.LEVEL, (double) inside / RUNS, 0.04, kind.key());
    }
    assertTrue(
        records.stream().filter(one -> PowerLaw.at(one, 1).equals(Optional.of(noise))).count()
            > 0.9 * RUNS);
  }
}
