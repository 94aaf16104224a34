package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.settings;
import static org.phasetrack.core.Signals.sweep;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every kind of tracker, whatever the calls look like. */
class StreamingTest {
  static final List<String> KINDS =
      List.of(
          "timescale=64",
          "timescale=6",
          "timescale=700 max_rate=2e-4",
          "timescale=100 basis=fir",
          "timescale=64 exponent=2 center=0.01 poles=9",
          "timescale=400 span=0.02 center=0.003",
          "timescale=25 modulation=fsk",
          "timescale=200 modulation=fsk span=0.1",
          "timescale=64 method=paper",
          "timescale=37 method=paper basis=fir",
          "timescale=64 method=paper pre_differences=1 degree=1",
          "timescale=64 method=paper pre_differences=1 domain=complex");

  /** A carrier that starts late, fades, drops out and is hit by bad values. */
  static float[] eventful() {
    float[] iq = samples(sweep(0.002, 1e-7, Signals.CLEAN, 1), 16000);
    Signals.scale(iq, 0, 700, 0);
    Signals.scale(iq, 6000, 6040, 0);
    Signals.scale(iq, 8000, 10000, 0.1);
    Signals.addNoise(iq, 0.01, 2);
    iq[22000] = Float.NaN;
    iq[22101] = Float.NEGATIVE_INFINITY;
    iq[22200] = 1e25f;
    return iq;
  }

  private static Track run(String kind, IntSupplier cuts) {
    Track track = new Track(kind, eventful()).runTo(4999, cuts);
    Settings settings = track.tracker.settings();
    track.tracker.configure(settings.with("timescale", "" + 2 * (int) settings.timescale()));
    track.runTo(12001, cuts).tracker.discontinuity();
    return track.runTo(track.length, cuts);
  }

  @ParameterizedTest
  @FieldSource("KINDS")
  void outputIsFiniteAndDoesNotDependOnTheCuts(String kind) {
    Track whole = run(kind, () -> 4096);
    whole.assertFinite();
    assertTrue(whole.events().contains(Event.LOCK), whole.marks.toString());
    SplittableRandom random = new SplittableRandom(1);
    run(kind, () -> 1).assertSameAs(whole);
    run(kind, () -> 7).assertSameAs(whole);
    run(kind, () -> random.nextInt(1 << random.nextInt(11))).assertSameAs(whole);
  }

  /** In this much noise each sample has its own prediction, in runs that events cut short. */
  @ParameterizedTest
  @ValueSource(strings = {"timescale=64", "timescale=40 degree=1", "timescale=64 poles=9"})
  void weakCarrierDoesNotDependOnTheCuts(String kind) {
    Track whole = weakRun(kind, () -> 4096);
    whole.assertFinite();
    assertTrue(whole.lockedShare(0, whole.length) > 0.5, whole.marks.toString());
    SplittableRandom random = new SplittableRandom(1);
    weakRun(kind, () -> 1).assertSameAs(whole);
    weakRun(kind, () -> 7).assertSameAs(whole);
    weakRun(kind, () -> random.nextInt(1 << random.nextInt(11))).assertSameAs(whole);
  }

  private static Track weakRun(String kind, IntSupplier cuts) {
    float[] iq = Signals.scale(Signals.addNoise(eventful(), 0.5, 3), 14000, 16000, 30);
    Track track = new Track(kind, iq).runTo(3003, cuts);
    track.tracker.retune(0.001);
    track.runTo(4999, cuts).tracker.configure(track.tracker.settings().with("timescale", "80"));
    return track.runTo(track.length, cuts);
  }

  @ParameterizedTest
  @FieldSource("KINDS")
  void outputDoesNotDependOnWhichOthersAreWanted(String kind) {
    float[] iq = eventful();
    double[] alone = new double[iq.length / 2];
    new Tracker(settings(kind)).process(iq, 0, alone.length, new Outputs().frequency(alone), 0);
    assertArrayEquals(Track.of(kind, iq).frequency, alone);
  }

  @ParameterizedTest
  @FieldSource("KINDS")
  void resetIsAFreshStart(String kind) {
    Track fresh = Track.of(kind, eventful());
    Tracker used = new Track(kind, eventful()).runTo(9001).tracker;
    used.reset();
    Track again = new Track(used, eventful()).finish();
    assertArrayEquals(fresh.frequency, again.frequency);
    assertArrayEquals(fresh.phase, again.phase);
    assertArrayEquals(fresh.baseband, again.baseband);
    assertArrayEquals(fresh.lock, again.lock);
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=64", "timescale=64 exponent=4", "timescale=64 method=paper"})
  void phaseFormatsAgree(String kind) {
    float[] iq = samples(sweep(0, -2e-5, 30, 1), 3001);
    double[] wide = new double[3001];
    float[] narrow = new float[3001];
    long[] turns = new long[3001];
    float[] angle = new float[3001];
    Outputs outputs = new Outputs().phase(wide).phase(narrow).phase(turns, angle);
    new Tracker(settings(kind)).process(iq, 0, 3001, outputs, 0);
    assertTrue(wide[3000] < -500);
    for (int n = 0; n < wide.length; n++) {
      assertEquals((float) wide[n], narrow[n]);
      assertEquals(wide[n], 2 * Math.PI * turns[n] + angle[n], 1e-6);
      assertTrue(angle[n] >= 0 && angle[n] < 2 * Math.PI);
    }
  }

  @Test
  void eitherHalfOfTheExactPhaseMayBeLeftOut() {
    float[] iq = samples(sweep(0.01, 0, 30, 1), 1000);
    long[][] turns = new long[2][1000];
    float[][] angles = new float[2][1000];
    for (Outputs outputs :
        List.of(
            new Outputs().phase(turns[0], angles[0]),
            new Outputs().phase(turns[1], null),
            new Outputs().phase(null, angles[1]))) {
      new Tracker(settings("timescale=64")).process(iq, 0, 1000, outputs, 0);
    }
    assertTrue(turns[0][999] > 5);
    assertArrayEquals(turns[0], turns[1]);
    assertArrayEquals(angles[0], angles[1]);
  }

  @Test
  void shortArrayIsRefusedWithNothingConsumed() {
    Tracker tracker = new Tracker(settings("timescale=64"));
    Outputs outputs = new Outputs().frequency(new float[9]);
    assertThrows(
        IndexOutOfBoundsException.class, () -> tracker.process(new float[20], 0, 10, outputs, 0));
    assertThrows(
        IndexOutOfBoundsException.class, () -> tracker.process(new float[17], 0, 9, outputs, 0));
    Outputs baseband = new Outputs().baseband(new float[20]);
    assertThrows(
        IndexOutOfBoundsException.class,
        () -> tracker.process(new float[20], 0, 10, baseband, Integer.MIN_VALUE));
    assertEquals(0, tracker.position());
  }
}
