package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.settings;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.Scene.Score;

/** With no settings, a line is followed through what real bands do to it. */
class FollowTest {
  private static final double RATE = 8000;

  private static double drift(double t) {
    return 1234 + 0.8 * t;
  }

  private static Score assertFollows(
      Scene scene, Track track, DoubleUnaryOperator hertz, double from, double rms) {
    Score score = scene.score(track.finish(), hertz, from, 1e9 / scene.rate);
    assertTrue(
        score.covered() > 0.97 && score.rms() < rms && score.honest() > 0.8, score.toString());
    track.assertFinite();
    return score;
  }

  private static Score assertFollows(Scene scene, DoubleUnaryOperator hertz, double rms) {
    return assertFollows(scene, scene.track(""), hertz, 2, rms);
  }

  @Test
  void aPassIsLockedAndItsLevelMeasured() {
    DoubleUnaryOperator pass = t -> -2500 * (t - 30) / Math.hypot(t - 30, 40);
    Scene scene = new Scene(RATE, 60, 1).carrier(35, pass);
    Track track = scene.track("");
    assertTrue(assertFollows(scene, track, pass, 2, 0.05).locked() > 0.99);
    assertEquals(35, track.tracker.cn0(), 1.5);
    assertEquals(1, track.tracker.exponent());
    assertEquals(RATE / 2, track.tracker.frequencyDelay());
  }

  @Test
  void nullsAndFlipsOfPhaseLeaveItPresent() {
    Scene scene = new Scene(RATE, 60, 2).carrier(35, FollowTest::drift, t -> Math.cos(t), t -> 0);
    assertFollows(scene, FollowTest::drift, 0.2);
  }

  @Test
  void aKeyedOscillatorKeepsItsCountOfTurns() {
    Scene scene = new Scene(RATE, 40, 3);
    scene.carrier(40, FollowTest::drift, t -> t % 0.4 < 0.2 ? 1 : 0, t -> 0);
    Track track = scene.track("");
    assertFollows(scene, track, FollowTest::drift, 2, 0.05);
    // Outputs at 4.5 s and 38.5 s describe 4 s and 38 s.
    double turns = (track.phase[(int) (38.5 * RATE)] - track.phase[(int) (4.5 * RATE)]) / 2;
    assertEquals(1234 * 34 + 0.4 * (38 * 38 - 4 * 4), turns / Math.PI, 0.1);
  }

  @Test
  void aKeyedCarrierMayStartEachElementInAnyPhase() {
    Scene scene = new Scene(RATE, 40, 4);
    DoubleUnaryOperator steps = scene.symbols(2.5, 100);
    scene.carrier(
        40, FollowTest::drift, t -> t % 0.4 < 0.2 ? 1 : 0, t -> steps.applyAsDouble(t) / 100);
    assertFollows(scene, FollowTest::drift, 0.4);
  }

  @Test
  void twoPathsThatBeatAreOneLine() {
    Scene scene = new Scene(RATE, 60, 5).carrier(35, t -> 500.1).carrier(33, t -> 499.85);
    Score score = scene.score(scene.track("").finish(), t -> 500, 2, 60);
    assertTrue(score.covered() > 0.97 && score.rms() < 0.5, score.toString());
  }

  @Test
  void itNarrowsWhileSteadyAndWidensForAManoeuvre() {
    DoubleUnaryOperator hertz = t -> 700 + 30 * (1 + Math.tanh(2 * (t - 30)));
    Scene scene = new Scene(RATE, 40, 6).carrier(40, hertz);
    Track track = scene.track("");
    double steady = track.runTo((int) (25 * RATE)).tracker.bandwidth();
    double moving = track.runTo((int) (30.5 * RATE)).tracker.bandwidth();
    assertTrue(moving > 5 * steady, steady + " then " + moving);
    assertFollows(scene, track, hertz, 2, 0.2);
  }

  @Test
  void theSpikeAtZeroGivesWayUnlessItIsAskedFor() {
    Scene scene = new Scene(RATE, 20, 7).carrier(50, t -> 0).carrier(35, FollowTest::drift);
    assertFollows(scene, FollowTest::drift, 0.05);
    assertFollows(scene, scene.track("dc=track"), t -> 0, 2, 0.05);
    assertFollows(new Scene(RATE, 20, 7).carrier(40, t -> 0), t -> 0, 0.05);
  }

  @Test
  void itReturnsToItsOwnCarrierAfterAFade() {
    Scene scene = new Scene(RATE, 40, 8).carrier(33, t -> -900);
    scene.carrier(38, FollowTest::drift, t -> t > 20 && t < 23 ? 0 : 1, t -> 0);
    Track track = scene.track("");
    assertFollows(scene, track, FollowTest::drift, 24, 0.1);
    assertTrue(scene.score(track, FollowTest::drift, 2, 24).rms() < 1);
  }

  @Test
  void itHoldsItsOwnThroughACrossing() {
    DoubleUnaryOperator own = t -> 300 + 10 * t;
    Scene scene = new Scene(RATE, 30, 9).carrier(40, own).carrier(37, t -> 600 - 10 * t);
    Track track = scene.track("");
    assertFollows(scene, track, own, 20, 0.1);
    assertEquals(1, scene.score(track, own, 2, 20).covered());
  }

  @Test
  void aMuchStrongerCarrierTakesOverFromASpur() {
    Scene scene = new Scene(RATE, 30, 10).carrier(30, t -> -2000);
    scene.carrier(50, FollowTest::drift, t -> t > 10 ? 1 : 0, t -> 0);
    assertFollows(scene, scene.track(""), FollowTest::drift, 16, 0.05);
  }

  @Test
  void deepAmStaysLocked() {
    Scene scene = new Scene(RATE, 20, 11);
    scene.carrier(45, FollowTest::drift, t -> 1 + 0.95 * Math.sin(2 * Math.PI * 110 * t), t -> 0);
    assertTrue(assertFollows(scene, FollowTest::drift, 0.05).locked() > 0.97);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void pskChoosesItsExponent(int points) {
    Scene scene = new Scene(RATE, 20, points);
    DoubleUnaryOperator data = scene.symbols(1000, points);
    DoubleUnaryOperator hertz = t -> 1234 + 2 * Math.sin(t);
    scene.carrier(52, hertz, t -> 1, t -> data.applyAsDouble(t) / points);
    Track track = scene.track("");
    assertFollows(scene, track, hertz, 2, 0.05);
    assertEquals(points, track.tracker.exponent());
  }

  @ParameterizedTest
  @CsvSource({"10, 3000, 10, 0.01", "200, 200, 22, 0.05", "1e6, 2.5, 50, 0.05"})
  void anySampleRateWillDo(double rate, double seconds, double cn0, double rms) {
    DoubleUnaryOperator hertz = t -> 0.21 * rate + t / seconds;
    Scene scene = new Scene(rate, seconds, 12).carrier(cn0, hertz);
    assertFollows(scene, scene.track(""), hertz, seconds / 3, rms);
  }

  @Test
  void aSpanPicksTheWeakerLine() {
    Scene scene = new Scene(RATE, 30, 13).carrier(60, t -> 0.1).carrier(30, t -> 101);
    assertFollows(scene, scene.track("center=100 span=20"), t -> 101, 5, 0.05);
  }

  @Test
  void aWeakLineIsFollowedInColouredNoiseAndStatic() {
    Scene scene =
        new Scene(RATE, 40, 14).hump(-1000, 0.95).crashes(40).carrier(27, FollowTest::drift);
    assertFollows(scene, scene.track(""), FollowTest::drift, 5, 0.1);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.9, 0", "0.95, 0", "0.9, 100"})
  void noiseIsNeverPresent(double radius, int crashes) {
    Track track = new Scene(RATE, 60, 15).crashes(crashes).hump(900, radius).track("").finish();
    assertArrayEquals(new byte[track.length], track.present);
    assertEquals(List.of(), track.events());
  }

  @Test
  void aSignalThatEndsIsNoLongerPresent() {
    Scene scene =
        new Scene(RATE, 20, 16).carrier(40, FollowTest::drift, t -> t < 10 ? 1 : 0, t -> 0);
    Track track = scene.track("").finish();
    assertEquals(1, scene.score(track, FollowTest::drift, 1, 9.9).covered());
    assertEquals(0, scene.score(track, FollowTest::drift, 10.5, 20).covered());
  }

  @Test
  void samplesThatAreNotNumbersDoNoLastingHarm() {
    Scene scene = new Scene(RATE, 20, 17).carrier(40, FollowTest::drift);
    for (int at : new int[] {100, 100_000}) {
      Arrays.fill(scene.iq, at, at + 50, Float.NaN);
      scene.iq[at + 901] = Float.POSITIVE_INFINITY;
      scene.iq[at + 1901] = Float.MAX_VALUE;
    }
    assertFollows(scene, scene.track(""), FollowTest::drift, 8, 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "center=1200 span=400", "latency=0.1"})
  void cutsChangeNoBit(String more) {
    Scene scene = new Scene(RATE, 15, 18).carrier(30, t -> -700);
    scene.carrier(45, FollowTest::drift, t -> t > 3 && t < 9 ? Math.cos(t) : 0, t -> 0);
    SplittableRandom random = new SplittableRandom(1);
    Track cut = scene.track(more);
    cut.runTo(cut.length, () -> 1 << random.nextInt(13));
    assertTrue(cut.events().contains(Event.LOCK));
    cut.assertSameAs(scene.track(more).finish());
  }

  @Test
  void aResetOrANumberForTheBandwidthFindsTheLineAgain() {
    Scene scene = new Scene(RATE, 30, 19).carrier(45, FollowTest::drift);
    Track track = scene.track("").runTo((int) (5 * RATE));
    track.tracker.reset();
    assertEquals(1, track.runTo((int) (10 * RATE)).lock[(int) (10 * RATE) - 1]);
    track.tracker.configure(settings("sample_rate=8000 bandwidth=10"));
    assertEquals(1, track.runTo((int) (15 * RATE)).lock[(int) (15 * RATE) - 1]);
    track.tracker.configure(settings("sample_rate=8000"));
    assertFollows(scene, track, FollowTest::drift, 17, 0.05);
  }

  @ParameterizedTest
  @ValueSource(strings = {"degree=3", "method=paper", "modulation=fsk", "max_rate=5"})
  void aFixedFiltersSettingsNeedABandwidth(String setting) {
    String message = assertThrows(SettingException.class, () -> settings(setting)).getMessage();
    assertTrue(message.contains("needs a number for bandwidth"), message);
  }
}
