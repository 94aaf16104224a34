package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.sweep;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Center, span, exponent, and the carrier-free output. */
class FrontEndTest {
  @ParameterizedTest
  @CsvSource({"200, 0.5", "200, 0.1", "1000, 0.01", "1000, 0.002", "20000, 0.001", "200, 0.95"})
  void reportedDelayIncludesTheSpanFilter(int m, double span) {
    Sweep truth = sweep(0.2 - span / 4, Math.min(1.0 / m / m, span / 150 / m), CLEAN, 1);
    Track track = Track.of("center=0.2 span=" + span + " timescale=" + m, samples(truth, 60 * m));
    assertEquals(List.of(Event.LOCK), track.events());
    assertEquals(0, track.worstPhaseError(truth, 45 * m, 60 * m), 1e-4);
    assertEquals(0, track.rmsFrequencyError(truth, 45 * m, 60 * m) * m, 1e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.3, -0.0155, 0.016, 0.0625, 0.5})
  void strongerSignalOutsideTheSpanIsRejected(double offset) {
    Sweep wanted = sweep(-0.104, 0, 10, 1);
    float[] strong =
        Signals.scale(samples(sweep(-0.1 + offset, 0, CLEAN, 2), 20000), 0, 20000, 300);
    Track track =
        Track.of(
            "center=-0.1 span=0.02 timescale=1000", Signals.add(samples(wanted, 20000), strong));
    assertEquals(1, track.lockedShare(6000, 20000));
    assertEquals(0, track.worstPhaseError(wanted, 6000, 20000), 0.1);
  }

  @Test
  void carrierThatLeavesTheSpanIsLetGo() {
    Track track = Track.of("span=0.04 timescale=500", samples(sweep(0, 1e-6, 20, 1), 40000));
    assertEquals(List.of(Event.LOCK, Event.UNLOCK), track.events());
    assertEquals(20000, (double) track.marks.get(1).index(), 1000);
  }

  @ParameterizedTest
  @CsvSource({"0.004, 500", "0.05, 500", "0.3, 16"})
  void noiseInASpanDoesNotLock(double span, int m) {
    float[] noise = Signals.addNoise(new float[2_000_000], 1, 1);
    assertEquals(List.of(), Track.of("timescale=" + m + " span=" + span, noise).events());
  }

  @Test
  void givenDelayIsTheWholeDelay() {
    Sweep truth = sweep(0.001, 1e-7, CLEAN, 1);
    Track track = Track.of("span=0.1 timescale=1000 delay=0", samples(truth, 20000));
    assertEquals(0, track.tracker.phaseDelay(), 1e-9);
    assertEquals(0, track.worstPhaseError(truth, 15000, 20000), 1e-4);
  }

  @ParameterizedTest
  @CsvSource({"2, ''", "4, ''", "2, span=0.4 center=0.05"})
  void suppressedCarrierGivesItsOwnPhaseAndFrequency(int exponent, String more) {
    Sweep truth = sweep(0.05, 2e-7, 10, 1);
    Track track =
        Track.of("timescale=1000 exponent=" + exponent + " " + more, keyed(truth, exponent, 10));
    assertEquals(List.of(Event.LOCK), track.events());
    assertEquals(0, track.worstPhaseError(truth, 3000, 20000), 0.08);
    assertEquals(0, track.rmsFrequencyError(truth, 3000, 20000), 1e-5);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 0.31, 0",
    "2, -0.45, 0",
    "2, 0.245, 5e-7",
    "4, 0.19, 0",
    "4, -0.38, 5e-7",
    "8, 0.3, 0"
  })
  void suppressedCarrierIsNeverOnAFalseAlias(int exponent, double frequency, double rate) {
    Sweep truth = sweep(frequency, rate, exponent < 8 ? 8 : 16, 1);
    Track track = Track.of("timescale=1000 exponent=" + exponent, keyed(truth, exponent, 4));
    assertEquals(List.of(Event.LOCK), track.events());
    assertEquals(0, track.worstPhaseError(truth, 3000, 20000), 0.1);
    assertEquals(truth.frequencyAt(19000), track.frequency[19600], 1e-4);
  }

  @Test
  void withOneSampleToASymbolTheAliasNearestTheCenterIsTaken() {
    Track track = Track.of("timescale=1000 exponent=2", keyed(sweep(0.4, 0, 10, 1), 2, 1));
    assertEquals(-0.1, track.frequency[19600], 1e-4);
  }

  private static float[] keyed(Sweep carrier, int phases, int symbol) {
    float[] iq = samples(carrier, 20000);
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < 20000; n += symbol) {
      Signals.turn(iq, n, n + symbol, 2 * Math.PI * random.nextInt(phases) / phases);
    }
    return iq;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "center=0.01",
        "center=0.01 span=0.05",
        "center=0.01 span=0.4",
        "center=0.01 span=0.85",
        "method=paper span=0.4",
        "exponent=2",
        "exponent=2 span=0.2",
        "method=paper",
        "modulation=fsk"
      })
  void basebandIsTheInputLessTheCarrierWithNoLag(String kind) {
    float[] iq = Signals.scale(samples(sweep(0, 2e-6, CLEAN, 0), 10000), 0, 10000, 3);
    Track track = Track.of("timescale=500 " + kind, iq);
    double sign = kind.startsWith("exponent") ? Math.signum(track.baseband[12000]) : 1;
    for (int n = 6000; n < 10000; n++) {
      assertEquals(3, sign * track.baseband[2 * n], 1e-3);
      assertTrue(Math.abs(track.baseband[2 * n + 1]) < 1e-3, "sample " + n);
    }
  }
}
