package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.addNoise;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.scale;
import static org.phasetrack.core.Signals.sweep;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The present and frequency_error outputs at a fixed bandwidth. */
class PresenceTest {
  /** The tracker locks half the time at an energy of 18 in a timescale. This is 4 dB less. */
  @ParameterizedTest
  @ValueSource(ints = {64, 512, 4800})
  void toneTooWeakToLockIsPresentAndRight(int m) {
    for (int seed = 0; seed < 3; seed++) {
      Sweep truth = sweep(0.2 - 0.23 * seed, 0, 10 * Math.log10(7.0 / m), seed);
      Track track = Track.of("timescale=" + m, samples(truth, 100 * m));
      assertEquals(0, track.lockedShare(0, track.length), 0.03);
      assertEquals(1, track.presentShare(50 * m, track.length), 0.1);
      assertEquals(0, track.rmsFrequencyError(truth, 50 * m, track.length), 0.1 / m);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 4800})
  void keyedCarrierIsPresentAndKeepsItsCount(int m) {
    Sweep truth = sweep(0.2, 0, Signals.CLEAN, 1);
    float[] iq = samples(truth, 120 * m);
    for (int n = 8 * m; n < 115 * m; n += 13 * m) {
      scale(iq, n, n + 5 * m, 0);
    }
    Track track = Track.of("timescale=" + m, addNoise(iq, m / 5000.0, 1));
    assertEquals(1, track.presentShare(60 * m, track.length), 0.02);
    assertTrue(
        track.marks.stream().noneMatch(k -> k.event() == Event.SLIP && k.index() > 59L * m),
        track.marks.toString());
    assertEquals(0, AutoRobustnessTest.silentSlips(track, truth));
    SplittableRandom random = new SplittableRandom(1);
    new Track("timescale=" + m, iq).runTo(120 * m, () -> random.nextInt(700)).assertSameAs(track);
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 4800})
  void presentOutlastsACarrierOnlyWhileItCoasts(int m) {
    float[] iq = scale(samples(sweep(0.2, 0, Signals.CLEAN, 1), 60 * m), 10 * m, 60 * m, 0);
    Track track = Track.of("timescale=" + m, addNoise(iq, m / 5000.0, 1));
    assertEquals(1, track.presentShare(3 * m, 11 * m));
    assertEquals(0, track.presentShare(19 * m, 60 * m));
  }

  /** The walk is in bandwidths over a timescale, and the swing in bandwidths at 0.1 of one. */
  @ParameterizedTest
  @CsvSource({"64, 0, 0", "64, 0.1, 0", "2400, 0, 0", "2400, 0.1, 0", "2400, 0, 0.5"})
  void errorBarHoldsMostOfTheErrors(int m, double walk, double swing) {
    int length = 200 * m;
    SplittableRandom random = new SplittableRandom(1);
    double[] truth = new double[length];
    float[] iq = new float[2 * length];
    double phase = 0;
    double wander = 0;
    for (int n = 0; n < length; n++) {
      wander += random.nextGaussian() * walk / Math.sqrt(m);
      truth[n] = 0.2 + (wander + swing * Math.sin(0.2 * Math.PI * n / m)) / m;
      iq[2 * n] = (float) Math.cos(2 * Math.PI * (phase + truth[n] / 2));
      iq[2 * n + 1] = (float) Math.sin(2 * Math.PI * (phase + truth[n] / 2));
      phase += truth[n];
    }
    Track track = Track.of("timescale=" + m, addNoise(iq, m / 1e4, 2));
    int delay = (int) Math.round(track.tracker.frequencyDelay());
    int within = 0;
    for (int n = 10 * m; n < length; n++) {
      double error = track.frequency[n] - truth[n - delay];
      within += Math.abs(error) < 2 * track.frequencyError[n] ? 1 : 0;
    }
    double share = within / (190.0 * m);
    assertTrue(share > 0.85 && share < 0.995, "within twice the bar: " + share);
  }
}
