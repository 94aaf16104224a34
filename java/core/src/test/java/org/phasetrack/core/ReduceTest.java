package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Event.LOCK;
import static org.phasetrack.core.Event.SLIP;
import static org.phasetrack.core.Event.UNLOCK;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.settings;
import static org.phasetrack.core.Signals.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long timescales, at which the tracker narrows its own input around the carrier. */
class ReduceTest {
  private static final int M = 5000;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "degree=1 noise_order=1",
        "basis=laguerre",
        "degree=3 poles=6",
        "delay=2000",
        "delay=0",
        "center=0.3"
      })
  void delayAndGainAreThoseOfTheDesign(String kind) {
    int m = 20000;
    Settings settings = settings("timescale=" + m + " " + kind);
    Design design = Design.of(settings);
    assertEquals(
        design.delay() + (kind.startsWith("delay") ? 0 : 1),
        new Tracker(settings).phaseDelay(),
        1e-6);
    for (double bandwidths : new double[] {0.25, 0.5, 1}) {
      float[] iq = new float[2 * 24 * m];
      for (int n = 0; n < 24 * m; n++) {
        double angle = 2 * Math.PI * 0.31 * n + 0.05 * Math.sin(2 * Math.PI * bandwidths * n / m);
        iq[2 * n] = (float) Math.cos(angle);
        iq[2 * n + 1] = (float) Math.sin(angle);
      }
      Track track = new Track(new Tracker(settings), iq).finish();
      double squares = 0;
      for (int n = 16 * m; n < 24 * m; n++) {
        squares += Math.pow((track.frequency[n] - 0.31) * m / (0.05 * bandwidths), 2) / (4 * m);
      }
      double gain = design.frequencyResponse(bandwidths / m).abs();
      assertEquals(gain, Math.sqrt(squares), 0.045 * Math.max(1, gain), "at " + bandwidths);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "160, -10",
    "-250, -10",
    "1000, 10",
    "-1234.5, 0",
    "156.25, 0",
    "312.7, 10",
    "625.3, 10",
    "-1250.5, 10",
    "2499.7, 10"
  })
  void aNeighbour60DecibelsUpMovesTheTrackByLessThanItsNoise(double bandwidths, double decibels) {
    // The reduced rate is 156.25 bandwidths, so most of these would alias onto the carrier.
    Sweep truth = sweep(0.1, 0, decibels, 1);
    float[] iq = samples(truth, 30 * M);
    Track alone = Track.of("timescale=" + M, iq);
    float[] neighbour = samples(sweep(0.1 + bandwidths / M, 0, CLEAN, 2), 30 * M);
    for (int n = 0; n < 30 * M; n++) {
      double rise = Math.max(0, Math.min(1, n / (2.0 * M) - 3));
      Signals.scale(neighbour, n, n + 1, 1000 * rise * rise * (3 - 2 * rise));
    }
    Track beside = Track.of("timescale=" + M, Signals.add(neighbour, iq));
    assertEquals(List.of(LOCK), beside.events());
    double squares = 0;
    for (int n = 10 * M; n < 30 * M; n++) {
      squares += Math.pow(beside.frequency[n] - alone.frequency[n], 2) / (20 * M);
    }
    assertEquals(0, Math.sqrt(squares), 0.5 * alone.rmsFrequencyError(truth, 10 * M, 30 * M));
  }

  @Test
  void theBandFollowsASweepAcrossItsOwnWidthAndFoldsAtTheEdge() {
    Sweep truth = sweep(0.43, 100.0 / M / M, 0, 1);
    Track track = Track.of("timescale=" + M + " max_rate=" + 101.0 / M / M, samples(truth, 10 * M));
    assertEquals(List.of(LOCK, SLIP), track.events());
    assertEquals(0, track.worstPhaseError(truth, 3 * M, (int) track.marks.get(1).index()), 0.1);
    assertEquals(
        truth.frequencyAt(10 * M - 1 - track.tracker.frequencyDelay()) - 1,
        track.frequency[10 * M - 1],
        0.05 / M);
    assertTrue(Arrays.stream(track.frequency).allMatch(f -> Math.abs(f) <= 0.5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "center=0.07", "center=0.1 span=0.003", "center=0.1 span=0.4", "exponent=2"})
  void outputDoesNotDependOnTheCuts(String kind) {
    float[] iq = samples(sweep(0.1, 1e-9, CLEAN, 1), 40 * M);
    Signals.scale(iq, 7 * M, 7 * M + M / 3, 0);
    Signals.addNoise(Signals.scale(iq, 11 * M, 15 * M, 0), 0.5, 1);
    iq[12 * M] = Float.NaN;
    iq[18 * M + 1] = 3e30f;
    SplittableRandom random = new SplittableRandom(1);
    Track whole = eventful(kind, iq, () -> 1 << 20);
    whole.assertFinite();
    assertEquals(
        1, whole.lockedShare(5 * M, 7 * M) * whole.lockedShare(9 * M, 11 * M) * whole.lock[39 * M]);
    eventful(kind, iq, () -> 7).assertSameAs(whole);
    eventful(kind, iq, () -> random.nextInt(1 << random.nextInt(14))).assertSameAs(whole);
  }

  private static Track eventful(String kind, float[] iq, IntSupplier cuts) {
    Track track = new Track("timescale=" + M + " " + kind, iq);
    Tracker tracker = track.tracker;
    track.runTo(20 * M + 1, cuts).tracker.retune(0.01 / M);
    track.runTo(22 * M + 3, cuts).tracker.configure(tracker.settings().with("timescale", "8000"));
    track.runTo(26 * M + 5, cuts).tracker.configure(tracker.settings().with("center", "0.1001"));
    track.runTo(33 * M + 7, cuts).tracker.discontinuity();
    return track.runTo(track.length, cuts);
  }

  @ParameterizedTest
  @CsvSource({
    "timescale=64, 7",
    "timescale=5000, 1000",
    "timescale=5000, 30011",
    "timescale=2000 span=0.004 center=0.1, 513",
    "timescale=64 method=paper center=0.1, 100"
  })
  void decimatedItemsAreTheFullRateOnesAndNoEventIsLost(String kind, int decimation) {
    int length = 24 * M;
    float[] iq =
        Signals.addNoise(
            Signals.scale(samples(sweep(0.1, 1e-9, CLEAN, 1), length), 7 * M, 11 * M, 0), 0.01, 1);
    Track full = Track.of(kind, iq);
    Tracker tracker = new Tracker(settings(kind + " decimation=" + decimation));
    List<Track.Mark> marks = new ArrayList<>();
    tracker.setListener((event, index) -> marks.add(new Track.Mark(event, index)));
    int items = tracker.itemsIn(length);
    double[] frequency = new double[items];
    double[] phase = new double[items];
    byte[] lock = new byte[items];
    Outputs outputs = new Outputs().frequency(frequency).phase(phase).lock(lock);
    SplittableRandom random = new SplittableRandom(1);
    for (int done = 0, item = 0; done < length; ) {
      int count = Math.min(length - done, random.nextInt(3000));
      int made = tracker.itemsIn(count);
      tracker.process(iq, done, count, outputs, item);
      done += count;
      item += made;
    }
    for (int k = 0; k < items; k++) {
      assertEquals(full.frequency[k * decimation], frequency[k]);
      assertEquals(full.phase[k * decimation], phase[k]);
      assertEquals(full.lock[k * decimation], lock[k]);
    }
    assertEquals(full.tracker.frequency(), tracker.frequency());
    assertEquals(
        full.marks.stream()
            .map(mark -> new Track.Mark(mark.event(), (mark.index() + decimation - 1) / decimation))
            .filter(mark -> mark.index() < items)
            .toList(),
        marks);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 50, 511, 512, 1009})
  void decimatedBasebandIsAFilteredChannel(int decimation) {
    int length = 10 * M + 200 * decimation;
    int m = Math.max(M, 40 * decimation);
    float[] iq = samples(sweep(0.2, 1e-10, CLEAN, 0), length + 8 * m);
    Sweep wanted = sweep(0.2 + 0.37 / decimation, 1e-10, CLEAN, 0);
    Signals.add(iq, Signals.scale(samples(wanted, iq.length / 2), 0, iq.length / 2, 0.01));
    Signals.add(
        iq,
        Signals.scale(
            samples(sweep(0.2 - 0.7 / decimation, 1e-10, CLEAN, 3), iq.length / 2),
            0,
            iq.length / 2,
            0.1));
    Tracker tracker = new Tracker(settings("timescale=" + m + " decimation=" + decimation));
    float[] baseband = new float[2 * tracker.itemsIn(iq.length / 2)];
    tracker.process(iq, 0, iq.length / 2, new Outputs().baseband(baseband), 0);
    for (int k = baseband.length / 2 - 100; k < baseband.length / 2; k++) {
      double angle = 2 * Math.PI * 0.37 * (k - tracker.delay(Output.BASEBAND) / decimation);
      assertEquals(1 + 0.01 * Math.cos(angle), baseband[2 * k], 1e-3);
      assertEquals(0.01 * Math.sin(angle), baseband[2 * k + 1], 2e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timescale=3e6",
        "timescale=8e6 center=0.2 span=1e-5",
        "timescale=8e6 center=0.2 span=0.002"
      })
  void thereIsNoFloorOnTheBandwidth(String kind) {
    Tracker tracker = new Tracker(settings(kind + " decimation=100000"));
    double m = tracker.settings().timescale();
    Sweep truth = sweep(0.2000012, 0.5 / m / m, CLEAN, 1);
    float[] iq = new float[2 * 100000];
    double[] frequency = new double[1];
    while ((double) truth.position() < 4.5 * m) {
      truth.generate(iq, 0, 100000);
      tracker.process(iq, 0, 100000, new Outputs().frequency(frequency), 0);
    }
    assertTrue(tracker.locked());
    assertEquals(
        truth.frequencyAt((double) truth.position() - 100000 - tracker.frequencyDelay()),
        frequency[0],
        0.01 / m);
  }

  @Test
  void aSearchThatWouldBeTooLongNamesASpanThatWorks() {
    Settings settings = settings("sample_rate=20M bandwidth=0.001");
    String words = assertThrows(SettingException.class, () -> new Tracker(settings)).getMessage();
    assertTrue(words.contains("span of at most 1250 Hz"), words);
    assertEquals(626, new Tracker(settings.with("span", "100")).phaseDelay() / 20e6, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "timescale=200, center=0.05",
    "timescale=5000, center=-0.2",
    "timescale=5000, center=0.1 span=0.01",
    "timescale=500 center=0.1 span=0.05, center=0.11",
    "timescale=5000 center=0.1 span=0.004, span=0",
    "timescale=5000 center=0.1 span=0.02, center=0.1005 span=0.003",
    "timescale=2000 exponent=2 center=0.1 span=0.05, center=0.09",
    "timescale=5000, timescale=500",
    "timescale=500, timescale=6000",
    "timescale=4000, timescale=9000",
    "timescale=9000 center=0.1 span=0.5, timescale=4000"
  })
  void aChangeKeepsLockAndTheCountOfTurns(String kind, String change) {
    int at = 10 * M + 13;
    Sweep truth = sweep(0.1002, 2e-9, 10, 1);
    Track track = new Track(kind, samples(truth, 30 * M)).runTo(at);
    Settings before = track.tracker.settings();
    double start = track.phaseError(truth, at - 1);
    track.tracker.configure(settings(kind + " " + change));
    double moved = track.tracker.settings().center() - before.center();
    for (int n = at; n < track.length; n += 37) {
      track.runTo(n + 1);
      double instant = n - track.tracker.phaseDelay();
      double ramp = before.center() * instant + moved * Math.max(0, instant - at);
      assertEquals(
          start, track.phase[n] + 2 * Math.PI * ramp - truth.phaseAt(instant), 0.4, "sample " + n);
      assertEquals(truth.frequencyAt(instant), track.frequency[n], 0.001);
      assertEquals(1, Math.abs(track.baseband[2 * n]), 1.2);
    }
    assertEquals(List.of(LOCK), track.events());
  }

  @Test
  void aSpanThatLeavesTheCarrierOutStartsAgain() {
    Track track = new Track("timescale=" + M, samples(sweep(0.1, 0, 10, 1), 10 * M)).runTo(5 * M);
    track.tracker.configure(settings("timescale=" + M + " center=0.2 span=0.01"));
    assertEquals(List.of(LOCK, UNLOCK, SLIP), track.finish().events());
  }

  @ParameterizedTest
  @CsvSource({
    "timescale=300, 0",
    "timescale=5000, 0",
    "timescale=5000 center=0.1 span=0.02, 0",
    "timescale=5000 exponent=2, 0",
    "timescale=300, 1.2",
    "timescale=5000, -1.2",
    "timescale=5000, 3",
    "timescale=5000 center=0.1 span=0.02, 1.2"
  })
  void retunesKeepTheTrackAndOnlyAStepInPhaseIsASlip(String kind, double radians) {
    // A radio follows a sweep in steps, the sum of which is far wider than the span.
    int every = M / 2;
    int length = 200 * every;
    double step = 0.0002;
    float[] iq = new float[2 * length];
    double[] turns = new double[length + 1];
    for (int n = 0; n < length; n++) {
      turns[n + 1] = turns[n] + 0.1 + step * ((n % every + 0.5) / every);
      double angle = 2 * Math.PI * turns[n] + (n >= 150 * every ? radians : 0);
      iq[2 * n] = (float) Math.cos(angle);
      iq[2 * n + 1] = (float) Math.sin(angle);
    }
    Track track = new Track(kind + " max_rate=" + 3 * step / every, Signals.addNoise(iq, 0.05, 1));
    for (int n = every; n < length; n += every) {
      track.runTo(n).tracker.retune(step);
    }
    track.finish();
    double firstSlip =
        track.marks.stream()
            .filter(mark -> mark.event() == SLIP)
            .mapToDouble(mark -> (double) mark.index())
            .min()
            .orElse(length);
    assertEquals(
        radians == 0 ? length : 150.5 * every, firstSlip, every / 2.0, track.marks.toString());
    assertTrue(track.lockedShare(0, length) > 0.95);
    double whole = Double.NaN;
    for (int n = 10 * every; n < 150 * every; n += 11) {
      double instant = n - track.tracker.phaseDelay();
      int before = (int) instant;
      double truth = turns[before] + (instant - before) * (turns[before + 1] - turns[before]);
      double error =
          track.phase[n] / (2 * Math.PI) + track.tracker.settings().center() * instant - truth;
      whole = Double.isNaN(whole) ? error : whole;
      assertEquals(whole, error, 0.05);
      assertEquals(
          turns[before + 1] - turns[before],
          track.frequency[n],
          0.1 / track.tracker.settings().timescale());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=20000", "timescale=2000 center=0.12 span=0.01"})
  void realInputGivesWhatItsAnalyticSignalDoes(String kind) {
    int length = 200_000;
    Sweep truth = sweep(0.1203, 1e-10, CLEAN, 1);
    float[] iq = samples(truth, length);
    float[] real = new float[length];
    for (int n = 0; n < length; n++) {
      real[n] = iq[2 * n] + 3;
    }
    Tracker tracker = Tracker.forRealInput(settings(kind)).orElseThrow();
    double[] frequency = new double[length];
    tracker.process(real, 0, length, new Outputs().frequency(frequency), 0);
    assertEquals(
        truth.frequencyAt(length - 1 - tracker.frequencyDelay()),
        frequency[length - 1],
        1e-4 / tracker.settings().timescale());
    assertEquals(Optional.empty(), Tracker.forRealInput(settings("timescale=500")));
  }
}
