package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several carriers at once. */
class CrowdTest {
  private static final double RATE = 4000;

  private static Scene two(double seconds) {
    return new Scene(RATE, seconds, 1).carrier(45, t -> 700).carrier(35, t -> -900);
  }

  /** Checks that one number stays on a carrier between two times, and returns how it did. */
  private static Crowd.Score assertHeld(
      Crowd crowd, DoubleUnaryOperator hertz, double from, double to, double rms) {
    Crowd.Score score = crowd.score(hertz, from, to);
    assertTrue(
        score.covered() >= 0.97 && score.wrong() == 0 && score.rms() < rms && score.honest() > 0.8,
        score.toString());
    return score;
  }

  @Test
  void eachCarrierHasASlotAndTheRestArePlainlyEmpty() {
    Crowd crowd = new Crowd(two(4), "carriers=3 center=100").run();
    List<Slot> slots = crowd.tracker.slots();
    double[] truth = {700, -900, 0};
    int last = crowd.frequency.length - 3;
    for (int slot = 0; slot < 3; slot++) {
      assertEquals(truth[slot], crowd.frequency[last + slot], 0.1);
      assertEquals(truth[slot], slots.get(slot).frequency(), 0.1);
      assertEquals((slot + 1) % 3, crowd.carrier[last + slot]);
      assertEquals((slot + 1) % 3, slots.get(slot).carrier());
    }
    assertEquals(crowd.tracker.frequency(), slots.get(0).frequency());
    assertEquals(35, slots.get(1).cn0(), 1.5);
    for (int i = 0; i < crowd.present.length; i++) {
      if (crowd.present[i] == 0) {
        assertArrayEquals(
            new double[] {0, 0, 0, 0, -100},
            new double[] {
              crowd.frequency[i], crowd.phase[i], crowd.carrier[i], crowd.lock[i], crowd.cn0[i]
            });
      }
    }
    assertEquals(
        List.of("LOCK 0 1", "LOCK 1 2"),
        crowd.events.stream().map(event -> event.replaceFirst(" \\d+", "")).sorted().toList());
  }

  @Test
  void eachSlotsBasebandHasItsOwnCarrierAtRest() {
    Scene scene = two(4);
    Tracker tracker = new Tracker(Signals.settings("sample_rate=4000 carriers=3 decimation=40"));
    float[] baseband = new float[2 * 3 * 400];
    tracker.process(scene.iq, 0, 16000, new Outputs().baseband(baseband), 0);
    double[] amplitudes = {
      Math.sqrt(Math.pow(10, 4.5) / RATE), Math.sqrt(Math.pow(10, 3.5) / RATE), 0
    };
    for (int slot = 0; slot < 3; slot++) {
      double sum = 0;
      for (int item = 200; item < 400; item++) {
        sum += baseband[2 * (3 * item + slot)];
      }
      assertEquals(amplitudes[slot], sum / 200, 0.05);
    }
  }

  @ParameterizedTest
  @CsvSource({"40, 40, 30", "40, 40, 3", "55, 25, 20", "65, 35, 100"})
  void carriersKeepTheirNumbersThroughACrossing(double still, double moving, double rate) {
    DoubleUnaryOperator first = t -> 500 + 0.5 * Math.sin(t / 3);
    DoubleUnaryOperator second = t -> 500 + rate * (t - 10);
    Scene scene = new Scene(RATE, 16, 2).carrier(still, first).carrier(moving, second);
    Crowd crowd = new Crowd(scene, "carriers=4").run();
    assertHeld(crowd, first, 1, 15, 0.05);
    assertHeld(crowd, second, 1, 15, 0.05);
    assertEquals(List.of(1, 2), crowd.numbers());
  }

  @ParameterizedTest
  @CsvSource({"40, 40", "55, 35", "35, 55"})
  void aKeyedCarrierIsCrossedToo(double keyed, double moving) {
    Scene scene = new Scene(RATE, 12, 3);
    scene.carrier(keyed, t -> 500, scene.symbols(15, 2), t -> 0).carrier(moving, t -> 290 + 30 * t);
    Crowd crowd = new Crowd(scene, "carriers=4").run();
    assertHeld(crowd, t -> 500, 2, 11, 0.7);
    assertHeld(crowd, t -> 290 + 30 * t, 2, 11, 0.7);
  }

  @ParameterizedTest
  @CsvSource({"55, 25, 100", "55, 25, 30", "40, 40, 10"})
  void aNeighbourIsNotHidden(double stronger, double weaker, double apart) {
    Scene scene =
        new Scene(RATE, 10, 4).carrier(stronger, t -> 600).carrier(weaker, t -> 600 + apart);
    Crowd crowd = new Crowd(scene, "carriers=4").run();
    assertHeld(crowd, t -> 600, 4, 9.5, 0.05);
    assertHeld(crowd, t -> 600 + apart, 4, 9.5, 0.05);
    assertEquals(2, crowd.numbers().size());
  }

  @Test
  void aStrongCarrierThatComesOnDoesNotTakeAWeakOnesNumber() {
    Scene scene =
        new Scene(RATE, 10, 5)
            .carrier(30, t -> 600)
            .carrier(60, t -> 660, t -> t > 4 ? 1 : 0, t -> 0);
    Crowd crowd = new Crowd(scene, "carriers=4").run();
    assertEquals(1, assertHeld(crowd, t -> 600, 1, 9.5, 0.2).number());
    assertEquals(2, assertHeld(crowd, t -> 660, 4.2, 9.5, 0.05).number());
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 10, 40})
  void keyingSidebandsAreNotTracks(double perSecond) {
    Scene scene =
        new Scene(RATE, 12, 6).carrier(55, t -> 640, t -> t * perSecond % 1 < 0.5 ? 1 : 0, t -> 0);
    assertEquals(List.of(1), new Crowd(scene, "carriers=6").run().numbers());
  }

  @Test
  void sidelobesAndProductsOfLoudCarriersAreNotTracks() {
    Scene scene =
        new Scene(RATE, 12, 7)
            .carrier(80, t -> 50 * t + 3 * Math.sin(t) + 100)
            .carrier(75, t -> -1300);
    assertEquals(List.of(1, 2), new Crowd(scene, "carriers=6").run().numbers());
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 100})
  void aProductIsNotTakenBeforeItsCarriersAreFound(double apart) {
    for (int seed = 1; seed <= 5; seed++) {
      Scene scene =
          new Scene(RATE, 3, seed).carrier(43, t -> 547).carrier(40, t -> 547 - apart + 5 * t);
      Crowd crowd = new Crowd(scene, "carriers=4");
      for (int tenth = 1; tenth <= 30; tenth++) {
        assertTrue(
            crowd.runTo(tenth / 10.0).tracker.slots().stream()
                .allMatch(slot -> slot.exponent() == 1));
      }
      assertTrue(crowd.numbers().size() <= 2);
    }
  }

  @Test
  void noiseAndStaticGiveNoTrack() {
    assertEquals(
        List.of(), new Crowd(new Scene(RATE, 20, 8).crashes(20), "carriers=6").run().numbers());
  }

  @Test
  void aSuppressedCarrierThatFillsTheBandIsFound() {
    Scene scene = new Scene(RATE, 6, 9);
    DoubleUnaryOperator symbols = scene.symbols(500, 4);
    scene.carrier(50, t -> 200, t -> 1, t -> symbols.applyAsDouble(t) / 4);
    Crowd crowd = new Crowd(scene, "carriers=3").run();
    assertEquals(List.of(1), crowd.numbers());
    assertEquals(4, crowd.tracker.slots().get(0).exponent());
    assertEquals(200, crowd.tracker.frequency(), 0.1);
  }

  @Test
  void aCarrierThatReturnsHasItsSlotAndNumberAndANewOneDoesNot() {
    DoubleUnaryOperator sweep = t -> 300 + 20 * t;
    Scene scene =
        new Scene(RATE, 16, 10)
            .carrier(45, sweep, t -> t < 4 || t > 12 ? 1 : 0, t -> 0)
            .carrier(40, t -> -900, t -> t > 9 ? 1 : 0, t -> 0);
    Crowd crowd = new Crowd(scene, "carriers=2").run();
    Crowd.Score back = assertHeld(crowd, sweep, 12.5, 15.5, 0.1);
    Crowd.Score other = assertHeld(crowd, t -> -900, 9.5, 15.5, 0.1);
    assertEquals(
        List.of(1, 0, 2, 1), List.of(back.number(), back.slot(), other.number(), other.slot()));
    assertEquals(0, crowd.score(sweep, 5, 11.5).covered());
    assertTrue(crowd.events.stream().anyMatch(event -> event.matches("SLIP \\d+ 0 1")));
  }

  @Test
  void fullSlotsKeepTheStrongestWithoutFlapping() {
    Scene scene =
        new Scene(RATE, 16, 11)
            .carrier(35, t -> 100)
            .carrier(35.3, t -> -1500)
            .carrier(34.7, t -> 1500);
    scene.carrier(45, t -> -700, t -> t > 5 ? 1 : 0, t -> 0);
    Crowd crowd = new Crowd(scene, "carriers=2").run();
    assertEquals(3, assertHeld(crowd, t -> -700, 6, 15.5, 0.05).number());
    assertEquals(List.of(1, 2, 3), crowd.numbers());
  }

  @Test
  void theSpikeAtZeroGivesWay() {
    Scene scene = two(4).carrier(50, t -> 0);
    assertEquals(
        2,
        new Crowd(scene, "carriers=3")
            .run().tracker.slots().stream().filter(Slot::present).count());
    assertEquals(3, new Crowd(scene, "carriers=3 dc=track").run().numbers().size());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "center=-200", "center=100 span=2800"})
  void namedSlotsHoldOnlyTheirOwnLines(String more) {
    Scene scene =
        new Scene(RATE, 14, 12)
            .carrier(30, t -> 1003)
            .carrier(35, t -> -510)
            .carrier(55, t -> -1100 + 60 * t);
    Crowd crowd = new Crowd(scene, "carriers=1k,-800,-500Hz " + more).run();
    assertEquals(0, assertHeld(crowd, t -> 1003, 1, 13.5, 0.05).slot());
    assertEquals(2, assertHeld(crowd, t -> -510, 1, 13.5, 0.05).slot());
    assertEquals(2, crowd.numbers().size());
  }

  @Test
  void oneNamedLineIsHeldWhileAStrongerCrossesIt() {
    Scene scene = new Scene(RATE, 12, 13).carrier(30, t -> 1200).carrier(55, t -> 900 + 40 * t);
    assertHeld(new Crowd(scene, "carriers=1200Hz").run(), t -> 1200, 1, 11.5, 0.05);
  }

  /** At the higher rate, the followers share one transform of the input. */
  @ParameterizedTest
  @CsvSource({"4000, 8", "160000, 3"})
  void outputDoesNotDependOnHowTheInputIsCut(double rate, double seconds) {
    Scene scene =
        new Scene(rate, seconds, 14).carrier(50, t -> 500).carrier(40, t -> 900 - 200 * t);
    scene.carrier(45, t -> -0.4 * rate, scene.symbols(15, 2), t -> 0);
    Crowd whole = new Crowd(scene, "carriers=12").run();
    assertHeld(whole, t -> 900 - 200 * t, 0.5, seconds - 0.5, 0.05);
    assertHeld(whole, t -> -0.4 * rate, 1, seconds - 0.5, 0.05);
    Crowd cut = new Crowd(scene, "carriers=12");
    SplittableRandom random = new SplittableRandom(1);
    for (long left = scene.iq.length / 2;
        left > 0;
        left = scene.iq.length / 2 - cut.tracker.position()) {
      cut.take((int) Math.min(left, random.nextInt(1 << random.nextInt(1, 12))));
    }
    assertArrayEquals(whole.frequency, cut.frequency);
    assertArrayEquals(whole.phase, cut.phase);
    assertArrayEquals(whole.carrier, cut.carrier);
    assertEquals(whole.events, cut.events);
    assertEquals(whole.tracker.slots(), cut.tracker.slots());
  }

  @ParameterizedTest
  @ValueSource(strings = {"carriers=2", "carriers=1", "bandwidth=20"})
  void numbersOutliveAGapButNotAReset(String settings) {
    Crowd crowd = new Crowd(two(9), settings).runTo(3);
    List<Long> before = numbers(crowd);
    crowd.tracker.discontinuity();
    assertEquals(before, numbers(crowd.runTo(6)));
    crowd.tracker.reset();
    assertEquals(before.stream().map(n -> n + before.size()).toList(), numbers(crowd.run()));
    assertEquals(1, before.get(0));
  }

  @Test
  void numbersOutliveARetuneAndANewSpan() {
    Scene scene =
        new Scene(RATE, 9, 15)
            .carrier(45, t -> t < 3 ? 700 : 400)
            .carrier(35, t -> t < 3 ? -900 : -1200);
    Crowd crowd = new Crowd(scene, "carriers=2").runTo(3);
    crowd.tracker.retune(300);
    assertEquals(List.of(1L, 2L), numbers(crowd.runTo(6)));
    assertEquals(2, crowd.events.size());
    crowd.tracker.configure(
        crowd.tracker.settings().with(Map.of("center", "-300", "span", "2400")));
    assertEquals(List.of(1L, 2L), numbers(crowd.run()));
    assertEquals(-1200, crowd.tracker.slots().get(1).frequency(), 0.1);
  }

  @Test
  void aListenerThatKnowsNoSlotsHearsEveryEvent() {
    Tracker tracker = new Tracker(Signals.settings("sample_rate=4000 carriers=2"));
    List<Event> heard = new ArrayList<>();
    tracker.setListener((event, index) -> heard.add(event));
    tracker.process(two(2).iq, 0, 8000, new Outputs(), 0);
    assertEquals(List.of(Event.LOCK, Event.LOCK), heard);
  }

  @Test
  void samplesThatAreNotNumbersLeaveTheOutputFinite() {
    Scene scene = two(6);
    Arrays.fill(scene.iq, 16000, 16400, Float.NaN);
    Arrays.fill(scene.iq, 20000, 24000, 0);
    Crowd crowd = new Crowd(scene, "carriers=3").run();
    assertTrue(Arrays.stream(crowd.frequency).allMatch(Double::isFinite));
    assertEquals(List.of(1L, 2L, 0L), numbers(crowd));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"8|8", "1200Hz|1", "1.2 kHz|1", "1200,|1", "-800 1.2k|2", "1 kHz, 2 kHz ,0|3"})
  void carriersIsACountOrFrequencies(String text, int slots) {
    assertEquals(
        slots, Settings.builder().sampleRate(RATE).set("carriers", text).build().carriers());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "carriers=0|from 1 to 128",
        "carriers=1200|1200Hz",
        "carriers=100,100|twice",
        "carriers=100,,200|not a finite number",
        "carriers=100,3k|outside the band",
        "carriers=100,900 span=1000|inside any span",
        "carriers=2 bandwidth=10|one tracker for each"
      })
  void refusalsNameTheCure(String settings, String words) {
    String message =
        assertThrows(SettingException.class, () -> Signals.settings("sample_rate=4000 " + settings))
            .getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void theNumberOfSlotsIsFixedAndArraysMustHoldThem() {
    Tracker tracker = new Tracker(Signals.settings("sample_rate=4000 carriers=2"));
    assertThrows(
        SettingException.class, () -> tracker.configure(tracker.settings().with("carriers", "3")));
    Outputs tooShort = new Outputs().frequency(new float[19]);
    assertThrows(
        IndexOutOfBoundsException.class, () -> tracker.process(new float[20], 0, 10, tooShort, 0));
  }

  private static List<Long> numbers(Crowd crowd) {
    return crowd.tracker.slots().stream().map(Slot::carrier).toList();
  }
}
