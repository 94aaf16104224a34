package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Event.LOCK;
import static org.phasetrack.core.Event.SLIP;
import static org.phasetrack.core.Event.UNLOCK;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.sweep;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.Track.Mark;

/** Reset, seed and changes of settings while running. */
class ControlTest {
  @Test
  void resetActsOnItsExactSample() {
    Track track = new Track("timescale=64", samples(sweep(0.2, 0, 20, 1), 2000)).runTo(1001);
    track.tracker.reset();
    track.finish();
    assertEquals(
        List.of(
            new Mark(LOCK, 128),
            new Mark(UNLOCK, 1001),
            new Mark(SLIP, 1001),
            new Mark(LOCK, 1129)),
        track.marks);
    assertEquals(0.2, track.frequency[1000], 1e-3);
    assertEquals(0, track.frequency[1001]);
    assertEquals(0, track.phase[1001]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "method=paper",
        "modulation=fsk",
        "span=0.05 center=0.3",
        "exponent=2 center=0.2"
      })
  void seedIsFollowedFromItsFirstSampleWithItsTurnCount(String kind) {
    Sweep truth = Signals.noisy(new Sweep(1, 1000, 0.31, -4e-6, 0), 30, 1);
    Track track = new Track("timescale=500 " + kind, samples(truth, 4000));
    track.tracker.seed(1000, 0.31, -4e-6);
    track.finish();
    assertEquals(0, track.phaseError(truth, 0), 0.05);
    assertTrue(track.worstPhaseError(truth, 0, 4000) < 0.1, "" + track.marks);
    assertEquals(List.of(LOCK), track.events());
    assertTrue(track.marks.get(0).index() < 1000);
  }

  @Test
  void wrongSeedIsAbandoned() {
    Sweep truth = sweep(0.1, 0, 10, 1);
    Track track = new Track("timescale=64", samples(truth, 1000));
    track.tracker.seed(0, -0.25, 0);
    assertEquals(0, track.finish().rmsFrequencyError(truth, 200, 1000), 1e-3);
    assertThrows(SettingException.class, () -> track.tracker.seed(0, Double.NaN, 0));
  }

  @ParameterizedTest
  @CsvSource({
    "timescale=64, 128, 10",
    "timescale=1000, 64, 10",
    "timescale=64, 4000, 5",
    "timescale=2000, 1000, -10",
    "timescale=64 method=paper, 2000, 20",
    "timescale=64 basis=fir, 500, 20",
    "timescale=500 span=0.05, 3000, 10",
    "timescale=64 modulation=fsk, 500, 20"
  })
  void bandwidthChangeKeepsLockAndPhase(String kind, String timescale, double decibels) {
    for (int at : new int[] {5003, 20001}) {
      Sweep truth = sweep(0.001, 2e-7, decibels, at);
      Track track = new Track(kind, samples(truth, 40000)).runTo(at);
      double whole = 2 * Math.PI * Math.rint(track.phaseError(truth, at - 1) / (2 * Math.PI));
      track.tracker.configure(track.tracker.settings().with("timescale", timescale));
      for (int n = at; n < track.length; n += 50) {
        assertEquals(whole, track.runTo(n + 1).phaseError(truth, n), 0.6, "sample " + n);
      }
      assertEquals(List.of(LOCK), track.events());
    }
  }

  @Test
  void sliderDragKeepsLock() {
    Sweep truth = sweep(0.1, 1e-7, 10, 1);
    Track track = new Track("timescale=100", samples(truth, 60000));
    for (int step = 0; step < 200; step++) {
      track.runTo(1000 + 250 * step);
      String timescale = "" + 100 * Math.pow(1.03, 100 - Math.abs(100 - step));
      track.tracker.configure(track.tracker.settings().with("timescale", timescale));
    }
    assertEquals(List.of(LOCK), track.finish().events());
  }

  @Test
  void refusedChangeChangesNothing() {
    float[] iq = samples(sweep(0.1, 0, 10, 1), 2000);
    Track track = new Track("timescale=64", iq).runTo(999);
    Settings impossible = Signals.settings("timescale=64 degree=4 poles=3");
    assertThrows(SettingException.class, () -> track.tracker.configure(impossible));
    track.finish().assertSameAs(Track.of("timescale=64", iq));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "span=0.1 center=0.18", "method=paper center=0.2"})
  void gapMarksASlipAndRelocksSoonerThanASearch(String kind) {
    Sweep truth = sweep(0.2, 0, 20, 1);
    float[] iq = samples(truth, 20000);
    Signals.turn(iq, 10000, 20000, 2.5);
    Track track = new Track("timescale=1000 " + kind, iq).runTo(10000);
    track.tracker.discontinuity();
    assertEquals(List.of(LOCK, UNLOCK, SLIP, LOCK), track.finish().events());
    assertEquals(10000, track.marks.get(2).index());
    assertTrue(track.marks.get(3).index() < 11000);
    assertEquals(0, track.rmsFrequencyError(truth, 10000, 20000), 3e-5);
  }
}
