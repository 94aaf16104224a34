package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Event.LOCK;
import static org.phasetrack.core.Event.SLIP;
import static org.phasetrack.core.Event.UNLOCK;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.addNoise;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.scale;
import static org.phasetrack.core.Signals.sweep;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AutoRobustnessTest {
  /** The times that the turn count changed between two locked samples with no slip marked. */
  static int silentSlips(Track track, Sweep truth) {
    int silent = 0;
    int mark = 0;
    double whole = Double.NaN;
    for (int n = 0; n < track.length; n++) {
      for (; mark < track.marks.size() && track.marks.get(mark).index() <= n; mark++) {
        whole = track.marks.get(mark).event() == SLIP ? Double.NaN : whole;
      }
      if (track.lock[n] == 1) {
        double now = Math.rint(track.phaseError(truth, n) / (2 * Math.PI));
        silent += now != whole && !Double.isNaN(whole) ? 1 : 0;
        whole = now;
      }
    }
    return silent;
  }

  @ParameterizedTest
  @CsvSource({"1e-20, 20", "1e20, 20", "1e-20, 0", "1e20, 0"})
  void amplitudeDoesNotMatter(double amplitude, double decibels) {
    float[] iq = samples(sweep(0.2, 1e-5, decibels, 1), 5000);
    Track unit = Track.of("timescale=128", iq);
    Track scaled = Track.of("timescale=128", scale(iq.clone(), 0, 5000, amplitude));
    assertEquals(List.of(new Track.Mark(LOCK, 256)), scaled.marks);
    for (int n = 0; n < 5000; n++) {
      assertEquals(unit.phase[n], scaled.phase[n], 1e-5);
      assertEquals(unit.snr[n], scaled.snr[n], 1e-2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nan",
        "infinity",
        "zeros",
        "impulse",
        "static",
        "jump",
        "small jump",
        "reversal",
        "gain up",
        "gain down",
        "signal up",
        "signal down"
      })
  void isBackWithinTenTimescales(String upset) {
    for (int m : new int[] {16, 64, 1000}) {
      for (int seed = 0; seed < 12; seed++) {
        double noise = seed % 2 == 0 ? 0.003 : m / 100.0 / (m < 64 ? 2 : 1);
        int at = 8 * m + 13 * seed;
        int end = at + 3 * m;
        int length = end + 14 * m;
        Sweep truth = sweep(0.11, 0, CLEAN, seed);
        float[] iq = new float[2 * length];
        truth.generate(iq, 0, at);
        if (upset.endsWith("jump")) {
          truth.setFrequency(upset.equals("jump") ? -0.3 : 0.11 + 1.5 / m);
        }
        truth.generate(iq, at, length - at);
        switch (upset) {
          case "signal up" -> scale(iq, at, length, 100);
          case "signal down" -> scale(iq, 0, at, 100);
          case "reversal" -> Signals.turn(iq, 0, at, Math.PI);
          default -> {}
        }
        addNoise(iq, noise, seed);
        int over = at;
        switch (upset) {
          case "nan", "infinity", "zeros" -> {
            float value = upset.equals("zeros") ? 0 : upset.equals("nan") ? Float.NaN : 1 / 0f;
            Arrays.fill(iq, 2 * at, 2 * end, value);
            over = end;
          }
          case "impulse" -> iq[2 * at] = 1e29f;
          case "static" -> System.arraycopy(addNoise(new float[m], 1e12, 1), 0, iq, 2 * at, m);
          case "gain up" -> scale(iq, at, length, 100);
          case "gain down" -> scale(iq, at, length, 0.01);
          default -> {}
        }
        Track track = Track.of("timescale=" + m, iq);
        String what = "timescale " + m + ", seed " + seed + ", upset at " + at + track.marks;
        track.assertFinite();
        assertEquals(1, track.lock[at - 1], what);
        assertEquals(1, track.lockedShare(over + 10 * m, length), what);
        assertTrue(track.worstPhaseError(truth, over + 10 * m, length) < 0.7, what);
      }
    }
  }

  @Test
  void singleBadSamplesDoNotBreakLock() {
    Sweep truth = sweep(0.3, 0, 20, 1);
    float[] iq = samples(truth, 3000);
    iq[1000] = Float.NaN;
    iq[2001] = Float.POSITIVE_INFINITY;
    iq[3000] = -1e29f;
    Track track = Track.of("timescale=64", iq);
    assertEquals(List.of(LOCK), track.events());
    assertTrue(track.worstPhaseError(truth, 200, 3000) < 0.15);
  }

  @ParameterizedTest
  @CsvSource({"64, 30, 128", "64, 20, 56", "1000, 20, 2000", "1000, 0, 400", "20000, -10, 8000"})
  void shortDropoutKeepsTheTurnCount(int m, double decibels, int gap) {
    for (int seed = 0; seed < 5; seed++) {
      Sweep truth = sweep(-0.2, 1.0 / m / m, CLEAN, seed);
      int at = 10 * m + 7 * seed;
      float[] iq = scale(samples(truth, 18 * m), at, at + gap, 0);
      Track track = Track.of("timescale=" + m, addNoise(iq, Math.pow(10, -decibels / 10), seed));
      assertEquals(List.of(LOCK, UNLOCK, LOCK), track.events(), "seed " + seed + track.marks);
      assertTrue(track.worstPhaseError(truth, 4 * m, 18 * m) < 1);
    }
  }

  @Test
  void longDropoutHoldsTheFrequencyAndMarksASlip() {
    Sweep truth = sweep(0.1, 1e-5, CLEAN, 1);
    Track track =
        Track.of("timescale=64", addNoise(scale(samples(truth, 6000), 2000, 5000, 0), 0.01, 1));
    assertEquals(List.of(LOCK, UNLOCK, SLIP, LOCK), track.events());
    assertEquals(track.marks.get(2).index(), track.marks.get(3).index());
    assertEquals(track.frequency[3000], track.frequency[4900]);
    assertEquals(0.12, track.frequency[3000], 0.01);
    assertEquals(0, track.rate[3000]);
    assertEquals(-100, track.snr[3000]);
  }

  @ParameterizedTest
  @CsvSource({"64, -3", "64, -4", "64, -5", "16, 4", "16, 2", "512, -13", "512, -14"})
  void noSlipIsSilentAtTheThreshold(int m, double decibels) {
    Sweep truth = sweep(0.2, 0, decibels, 1);
    Track track = Track.of("timescale=" + m, samples(truth, 1_000_000));
    assertTrue(track.lockedShare(0, track.length) > 0.3);
    assertEquals(0, silentSlips(track, truth));
  }

  @Test
  void noSlipIsSilentThroughDropoutsOfAnyLength() {
    for (double noise : new double[] {0.001, 0.03, 0.5}) {
      Sweep truth = new Sweep(1, 0, 0.1, -1e-6, 4e-12);
      float[] iq = samples(truth, 400_000);
      for (int k = 1; k < 200; k++) {
        scale(iq, 2000 * k, 2000 * k + 4 * k, 0);
      }
      Track track = Track.of("timescale=100", addNoise(iq, noise, 1));
      assertTrue(track.events().contains(SLIP));
      assertEquals(0, silentSlips(track, truth));
    }
  }

  @Test
  void correlatedNoiseDoesNotLockNorHoldALock() {
    int length = 1_000_000;
    float[] iq = addNoise(new float[2 * length], 0.1, 1);
    for (int i = 2; i < iq.length; i++) {
      iq[i] += 0.9f * iq[i - 2];
    }
    Signals.add(iq, scale(samples(sweep(0.002, 0, CLEAN, 1), length), 50_000, length, 0));
    Track track = Track.of("timescale=1000", iq);
    assertEquals(List.of(LOCK, UNLOCK), track.events().subList(0, 2), track.marks.toString());
    assertEquals(1, track.lockedShare(2000, 50_000));
    assertEquals(0, track.lockedShare(53_000, length));
  }

  @Test
  void frequencyFoldsAtTheEdgeUnlessToldNotTo() {
    Sweep truth = sweep(0.4, 1e-4, 20, 1);
    float[] iq = samples(truth, 3000);
    Track folded = Track.of("timescale=64", iq);
    assertEquals(List.of(LOCK, SLIP), folded.events());
    assertTrue(Arrays.stream(folded.frequency).allMatch(f -> Math.abs(f) <= 0.5));
    assertEquals(truth.frequencyAt(2960) - 1, folded.frequency[2999], 1e-3);
    Track followed = Track.of("timescale=64 beyond_nyquist=true", iq);
    assertEquals(List.of(LOCK), followed.events());
    assertEquals(0, followed.rmsFrequencyError(truth, 200, 3000), 2e-4);
  }
}
