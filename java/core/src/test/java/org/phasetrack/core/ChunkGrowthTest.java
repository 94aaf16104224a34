package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Event.LOCK;
import static org.phasetrack.core.Event.UNLOCK;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.addNoise;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.sweep;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A signal that has been steady for long, so that chunks are long, is followed no worse. */
class ChunkGrowthTest {
  private static final int SETTLED = 8000;
  private static final int LENGTH = 11000;

  /** A tone whose frequency steps once it has settled. */
  private static float[] stepped(int at, double step, long seed) {
    Sweep tone = sweep(0.001, 0, 20, seed);
    float[] iq = new float[2 * LENGTH];
    tone.generate(iq, 0, at);
    tone.setFrequency(0.001 + step);
    tone.generate(iq, at, LENGTH - at);
    return iq;
  }

  @ParameterizedTest
  @CsvSource({"32, 30", "64, 20", "64, 30", "256, 20"})
  void dropoutIsSeenAtOnceAndMostlyKeepsTheTurnCount(int m, double decibels) {
    int kept = 0;
    for (int seed = 0; seed < 20; seed++) {
      Sweep truth = sweep(-0.2, 0.05 / m / m, CLEAN, seed);
      int at = SETTLED + 29 * seed;
      float[] iq = Signals.scale(samples(truth, LENGTH), at, at + m, 0);
      Track track = Track.of("timescale=" + m, addNoise(iq, Math.pow(10, -decibels / 10), seed));
      assertEquals(UNLOCK, track.marks.get(1).event());
      assertTrue(track.marks.get(1).index() <= at + m);
      assertEquals(0, AutoRobustnessTest.silentSlips(track, truth));
      kept += track.events().equals(List.of(LOCK, UNLOCK, LOCK)) ? 1 : 0;
    }
    assertTrue(kept >= 15, kept + " of 20");
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64, 256})
  void smallStepInFrequencyKeepsLock(int m) {
    for (int seed = 0; seed < 20; seed++) {
      Track track = Track.of("timescale=" + m, stepped(SETTLED + 29 * seed, 0.2 / m, seed));
      assertEquals(List.of(LOCK), track.events(), "seed " + seed + track.marks);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=32", "timescale=64 basis=fir", "timescale=16 degree=1"})
  void paperMethodStillMatchesThePlainTranscription(String filter) {
    Settings settings = Signals.settings("method=paper " + filter);
    float[] iq = stepped(SETTLED, 0.004, 1);
    double[] phase = new double[LENGTH];
    new Tracker(settings).process(iq, 0, LENGTH, new Outputs().phase(phase), 0);
    assertArrayEquals(PlainPaper.track(settings, iq), phase, 1e-5);
  }

  @ParameterizedTest
  @CsvSource({"32, 16", "64, 20", "64, 60", "256, 20"})
  void snrIsUnbiased(int m, double decibels) {
    Track track = Track.of("timescale=" + m, samples(sweep(0.1, 1e-7, decibels, 1), 50000));
    double mean = IntStream.range(10000, 50000).mapToDouble(n -> track.snr[n]).sum() / 40000;
    assertEquals(decibels, mean, 0.3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "paper"})
  void newBandwidthKeepsThePhase(String method) {
    for (int seed = 0; seed < 20; seed++) {
      Sweep truth = sweep(0.001, 0, 20, seed);
      int at = SETTLED + 29 * seed;
      Track track = new Track("timescale=64 method=" + method, samples(truth, LENGTH)).runTo(at);
      track.tracker.configure(track.tracker.settings().with("timescale", "70"));
      assertEquals(List.of(LOCK), track.finish().events());
      assertTrue(track.worstPhaseError(truth, at, LENGTH) < 0.15, "seed " + seed);
    }
  }
}
