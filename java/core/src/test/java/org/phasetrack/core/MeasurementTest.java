package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class MeasurementTest {
  private static final double RATE = 1000;

  /** How a carrier did between two times; honest is the share within two error bars. */
  private record Score(double covered, double rms, double honest) {}

  private static Settings settings(double rate, String... pairs) {
    Map<String, String> values = new HashMap<>(Map.of("sample_rate", Double.toString(rate)));
    for (int i = 0; i < pairs.length; i += 2) {
      values.put(pairs[i], pairs[i + 1]);
    }
    return Settings.parse(values);
  }

  private static List<Carrier> measure(Scene scene, String... pairs) {
    return Measurement.of(Samples.of(scene.iq), settings(scene.rate, pairs)).carriers();
  }

  private static Carrier only(List<Carrier> carriers) {
    assertEquals(
        1, carriers.size(), () -> carriers.stream().map(Carrier::frequency).toList().toString());
    return carriers.get(0);
  }

  private static Score score(Carrier carrier, DoubleUnaryOperator hertz, double from, double to) {
    int count = 1000;
    double present = 0;
    double squares = 0;
    double honest = 0;
    for (int i = 0; i < count; i++) {
      Carrier.Reading reading = carrier.at(from + (to - from) * (i + 0.5) / count);
      double error = reading.frequency() - hertz.applyAsDouble(reading.time());
      if (reading.present()) {
        present++;
        squares += error * error;
        honest += Math.abs(error) < 2 * reading.frequencyError() ? 1 : 0;
      }
    }
    return new Score(present / count, Math.sqrt(squares / present), honest / present);
  }

  private static void assertFollows(
      Carrier carrier, DoubleUnaryOperator hertz, double from, double to, double rms) {
    Score score = score(carrier, hertz, from, to);
    assertTrue(
        score.covered() > 0.97 && score.rms() < rms && score.honest() > 0.75, score::toString);
  }

  private static DoubleUnaryOperator between(double from, double to) {
    return t -> t > from && t < to ? 1 : 0;
  }

  @Test
  void aBurstIsMeasuredFromItsFirstSampleToItsLast() {
    DoubleUnaryOperator hertz = t -> 100 - 3 * t + Math.sin(t / 3);
    Carrier carrier =
        only(measure(new Scene(RATE, 40, 1).carrier(35, hertz, between(10, 30), t -> 0)));
    assertEquals(10, carrier.start(), 0.03);
    assertEquals(30, carrier.end(), 0.03);
    assertFollows(carrier, hertz, 10, 30, 0.01);
    assertEquals(35, carrier.cn0(), 1);
    assertEquals(-3, carrier.drift(), 0.1);
    assertTrue(carrier.lockedShare() > 0.98);
    assertFalse(carrier.at(5).present() || carrier.at(35).locked());
    assertEquals(Optional.empty(), carrier.note());
  }

  @Test
  void theCountOfTurnsIsRightWithinASegmentAndLessTheCenter() {
    Scene scene = new Scene(RATE, 30, 2).carrier(35, t -> 120 + 0.5 * t);
    for (String span : List.of("0", "60")) {
      Carrier carrier = only(measure(scene, "center", "125", "span", span));
      Carrier.Reading first = carrier.at(2);
      Carrier.Reading last = carrier.at(28);
      assertTrue(first.locked() && last.locked());
      assertEquals(first.segment(), last.segment());
      assertEquals(
          -5 * 26 + 0.25 * (28 * 28 - 4), (last.phase() - first.phase()) / 2 / Math.PI, 0.02);
      assertEquals(134, last.frequency(), 0.01);
    }
  }

  @Test
  void aStepInPhaseAndAKnownBreakEachBeginASegment() {
    Scene scene = new Scene(RATE, 30, 3).carrier(40, t -> 77, t -> 1, t -> t > 10 ? 0.4 : 0);
    Samples broken =
        new Samples() {
          @Override
          public long length() {
            return scene.iq.length / 2;
          }

          @Override
          public void read(long first, long end, Sink sink) {
            Samples.of(scene.iq).read(first, end, sink);
          }

          @Override
          public List<Long> breaks() {
            return List.of(20_000L);
          }
        };
    Carrier carrier = only(Measurement.of(broken, settings(RATE)).carriers());
    assertEquals(
        List.of(0, 1, 2),
        List.of(carrier.at(5).segment(), carrier.at(15).segment(), carrier.at(25).segment()));
  }

  @Test
  void aLineTooWeakToLockOnIsFoundAndIsNotCalledLocked() {
    DoubleUnaryOperator hertz = t -> -20 + 0.1 * t + 0.1 * Math.sin(t / 15);
    Carrier carrier = only(measure(new Scene(200, 500, 4).carrier(0, hertz)));
    assertFollows(carrier, hertz, 15, 485, 0.03);
    assertTrue(carrier.lockedShare() < 0.5);
    assertEquals(0, carrier.cn0(), 2);
  }

  @Test
  void keyingIsOneLineWithNoSidebands() {
    Scene scene = new Scene(2000, 30, 5);
    DoubleUnaryOperator hertz = t -> 300 + 0.3 * Math.sin(t / 4);
    scene.carrier(55, hertz, scene.symbols(12, 2), t -> 0);
    assertFollows(only(measure(scene)), hertz, 0.5, 29.5, 0.01);
  }

  @Test
  void aLongSilenceIsNotPresent() {
    DoubleUnaryOperator gain = t -> t % 20 < 8 ? 1 : 0;
    Carrier carrier = only(measure(new Scene(RATE, 48, 6).carrier(35, t -> 210, gain, t -> 0)));
    for (double t = 0.5; t < 48; t++) {
      assertEquals(gain.applyAsDouble(t) == 1, carrier.at(t).present(), "at " + t);
    }
  }

  @Test
  void aHardSwingIsFollowedAndMakesNoComb() {
    DoubleUnaryOperator hertz =
        t ->
            -200
                + 30
                    * Math.pow(Math.sin(Math.PI * Math.max(0, Math.min(1, t / 10 - 1.5))), 2)
                    * Math.sin(2 * Math.PI * t);
    assertFollows(only(measure(new Scene(2000, 40, 7).carrier(42, hertz))), hertz, 0, 40, 0.15);
  }

  @Test
  void crossingLinesKeepTheirNumbersAndAWeakNeighbourIsSeen() {
    List<DoubleUnaryOperator> lines =
        List.of(t -> 50, t -> -100 + 9 * t, t -> 62 + 0.2 * Math.sin(t / 4));
    Scene scene =
        new Scene(RATE, 30, 8)
            .carrier(58, lines.get(0))
            .carrier(38, lines.get(1))
            .carrier(28, lines.get(2));
    List<Carrier> carriers = measure(scene);
    assertEquals(3, carriers.size());
    for (int i = 0; i < 3; i++) {
      assertEquals(i + 1, carriers.get(i).number());
      assertFollows(carriers.get(i), lines.get(i), 0, 30, 0.05);
    }
  }

  @Test
  void twoLinesOfLikeStrengthAreNotBlended() {
    List<Carrier> carriers =
        measure(new Scene(RATE, 30, 9).carrier(40, t -> 100).carrier(39, t -> 106));
    assertEquals(
        List.of(100L, 106L),
        carriers.stream().map(c -> Math.round(c.frequency())).sorted().toList());
  }

  @Test
  void notesNameTheSpikeAnImageAndAHarmonic() {
    DoubleUnaryOperator hertz = t -> 110 + Math.sin(t / 3);
    Scene scene =
        new Scene(RATE, 30, 10)
            .carrier(50, t -> 0)
            .carrier(44, hertz)
            .carrier(36, t -> 3 * hertz.applyAsDouble(t))
            .carrier(28, t -> -hertz.applyAsDouble(t));
    assertEquals(
        List.of("0 Hz spike", "", "harmonic 3 of 2", "image of 2"),
        measure(scene).stream().map(carrier -> carrier.note().orElse("")).toList());
  }

  @Test
  void aSuppressedCarrierIsFound() {
    for (int phases : new int[] {2, 4}) {
      Scene scene = new Scene(4000, 15, 11);
      DoubleUnaryOperator symbols = scene.symbols(500, phases);
      DoubleUnaryOperator hertz = t -> 1300 - 4 * t + Math.sin(t);
      scene.carrier(44, hertz, t -> 1, t -> symbols.applyAsDouble(t) / phases);
      Carrier carrier = only(measure(scene));
      assertEquals(phases, carrier.exponent());
      assertTrue(carrier.note().orElseThrow().startsWith("PSK"));
      assertFollows(carrier, hertz, 0, 15, 0.05);
    }
  }

  @Test
  void noiseHasNoLine() {
    for (int seed = 0; seed < 3; seed++) {
      assertEquals(List.of(), measure(new Scene(RATE, 50, seed)));
      assertEquals(List.of(), measure(new Scene(RATE, 50, seed).hump(170, 0.8)));
      assertEquals(List.of(), measure(new Scene(8000, 6, seed).crashes(40).hump(-900, 0.6)));
    }
  }

  @Test
  void silenceAndValuesThatAreNotNumbersDoNoHarm() {
    assertEquals(
        List.of(), Measurement.of(Samples.of(new float[20_000]), settings(RATE)).carriers());
    Scene scene = new Scene(RATE, 20, 12).carrier(35, t -> 40);
    Arrays.fill(scene.iq, 9000, 9010, Float.NaN);
    scene.iq[20_001] = Float.POSITIVE_INFINITY;
    Arrays.fill(scene.iq, 30_000, 30_400, 0);
    assertFollows(only(measure(scene)), t -> 40, 0, 20, 0.02);
  }

  @Test
  void theLevelOfTheSamplesDoesNotMatter() {
    for (float gain : new float[] {0x1p-48f, 0x1p48f}) {
      Scene scene = new Scene(RATE, 10, 13).carrier(35, t -> 40);
      for (int i = 0; i < scene.iq.length; i++) {
        scene.iq[i] *= gain;
      }
      assertEquals(35, only(measure(scene)).cn0(), 1);
    }
  }

  @Test
  void aBandwidthSetsHowSmoothTheTrackIs() {
    Scene scene = new Scene(RATE, 60, 14).carrier(40, t -> 80 + Math.sin(2 * Math.PI * t));
    assertTrue(
        score(only(measure(scene, "bandwidth", "10")), t -> 80 + Math.sin(2 * Math.PI * t), 1, 59)
                .rms()
            < 0.2);
    assertTrue(score(only(measure(scene, "bandwidth", "0.1")), t -> 80, 10, 50).rms() < 0.2);
  }

  @Test
  void anotherSampleRateOnlyRescalesAndThreadsChangeNothing() {
    Scene scene = new Scene(RATE, 20, 15).carrier(35, t -> 30 + t).carrier(25, t -> -300);
    List<Carrier> plain = measure(scene);
    ExecutorService threads = Executors.newFixedThreadPool(3);
    try {
      List<Carrier> fast =
          Measurement.of(Samples.of(scene.iq), settings(1024 * RATE), threads, share -> {})
              .carriers();
      assertEquals(2, fast.size());
      for (int i = 0; i < 2; i++) {
        for (double t = 0; t < 20; t++) {
          assertEquals(1024 * plain.get(i).at(t).frequency(), fast.get(i).at(t / 1024).frequency());
          assertEquals(plain.get(i).at(t).phase(), fast.get(i).at(t / 1024).phase());
        }
      }
      assertNotEquals(plain.get(0).frequency(), plain.get(1).frequency());
    } finally {
      threads.shutdown();
    }
  }

  @Test
  void whatCannotBeMeasuredIsRefusedWithItsCure() {
    Samples few = Samples.of(new float[200]);
    assertEquals(
        "There are only 100 samples. Give at least 256.",
        assertThrows(SettingException.class, () -> Measurement.of(few, settings(RATE)))
            .getMessage());
    assertTrue(
        assertThrows(
                SettingException.class, () -> Measurement.of(few, settings(RATE, "latency", "1")))
            .getMessage()
            .startsWith("latency does not apply"));
  }
}
