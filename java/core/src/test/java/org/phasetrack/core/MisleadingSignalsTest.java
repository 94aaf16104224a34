package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.HardSignals.tone;
import static org.phasetrack.core.Signals.add;
import static org.phasetrack.core.Signals.addNoise;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** At a fixed bandwidth, the tracker takes the right line, or none. */
class MisleadingSignalsTest {
  @ParameterizedTest
  @CsvSource({"4800, 0.00833", "4800, 0.001", "4800, 0.02", "480, 0.00833"})
  void deepAmStaysLocked(int m, double modulation) {
    for (int seed = 0; seed < 3; seed++) {
      float[] iq =
          tone(0.021 - 0.13 * seed, 30 * m, n -> 1 + Math.cos(2 * Math.PI * modulation * n));
      Track track = Track.of("timescale=" + m, addNoise(iq, 0.03, seed));
      assertEquals(List.of(Event.LOCK), track.events());
      assertEquals(1, track.lockedShare(3 * m, 30 * m));
    }
  }

  /**
   * The noise is 2700 Hz wide, as from a receiver for speech. In bursts, it is on half the time.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bandwidth=100",
        "bandwidth=300",
        "bandwidth=1000",
        "bandwidth=1000 modulation=fsk"
      })
  void colouredNoiseDoesNotLock(String settings) {
    for (int seed = 0; seed < 4; seed++) {
      float[] iq = HardSignals.bandNoise(0.032 - 0.1 * seed, 0.056, 192_000, seed);
      for (int n = 0; seed == 3 && n < 192_000; n += 2000) {
        Signals.scale(iq, n, n + 1000, 0.03);
      }
      Track track = Track.of("sample_rate=48000 " + settings, iq);
      assertEquals(
          0, track.lockedShare(0, track.length), 0.002, "seed " + seed + ": " + track.marks);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 2", "4, 3", "8, 2", "8, 3", "2, 2"})
  void pskIsNotAFractionOfItsSymbolRateOff(int points, int perSymbol) {
    for (int seed = 0; seed < 4; seed++) {
      double frequency = 0.02 - 0.09 * seed;
      float[] iq = HardSignals.psk(points, perSymbol, frequency, 30_000, seed);
      Track track = Track.of("timescale=4800 exponent=" + points, addNoise(iq, 0.001, seed));
      assertEquals(frequency, track.frequency[track.length - 1], 4e-5);
    }
  }

  @ParameterizedTest
  @CsvSource({"4800, 6, 0.3", "4800, 40, 0.3", "200, 6, 0.01", "200, 40, 0.01"})
  void returnsFromAFadeBesideAWeakNeighbour(int m, int fade, double noise) {
    for (int seed = 0; seed < 3; seed++) {
      int length = (40 + fade) * m;
      double own = 0.021 - 0.17 * seed;
      float[] iq = tone(own, length, n -> n > 20 * m && n < (20 + fade) * m ? 0.01 : 1);
      addNoise(add(iq, tone(own + 0.104, length, n -> 0.1)), noise, seed);
      Track track = Track.of("timescale=" + m, iq);
      assertEquals(own, track.frequency[length - 1], 0.1 / m, track.marks.toString());
      assertEquals(1, track.lockedShare(length - 8 * m, length));
      SplittableRandom random = new SplittableRandom(seed);
      new Track("timescale=" + m, iq).runTo(length, () -> random.nextInt(999)).assertSameAs(track);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=200", "timescale=5000", "timescale=2000 center=0.03 span=0.1"})
  void spikeIsTakenOnlyIfThereIsNoOtherLine(String settings) {
    int m = (int) Signals.settings(settings).timescale();
    for (int onset : new int[] {0, 20 * m}) {
      float[] iq = add(tone(0, 40 * m, n -> 1), tone(0.05, 40 * m, n -> n < onset ? 0 : 0.5));
      addNoise(iq, 0.01, 1);
      Track track = Track.of(settings + " dc=avoid", iq);
      assertEquals(onset == 0 ? 0.05 : 0, track.frequency[19 * m], 0.2 / m);
      assertEquals(1, track.lock[19 * m]);
      assertEquals(0.05, track.frequency[40 * m - 1], 0.2 / m);
      assertEquals(0, Track.of(settings, iq).frequency[40 * m - 1], 0.2 / m);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 5000})
  void saysWhenAMuchStrongerLineHasCome(int m) {
    float[] iq = add(tone(0.1, 30 * m, n -> 1), tone(-0.2, 30 * m, n -> n < 8 * m ? 0 : 3.5));
    Track track = new Track("timescale=" + m, addNoise(iq, 0.01, 1)).runTo(7 * m);
    assertTrue(track.tracker.advice().isEmpty());
    String advice = track.finish().tracker.advice().orElse("");
    boolean moved = Math.abs(track.tracker.frequency() + 0.2) < 1.0 / m;
    assertTrue(moved ? advice.isEmpty() : advice.contains("one at -0.2 Hz"), advice);
  }

  @Test
  void automaticExponentNeedsAnAutomaticBandwidth() {
    SettingException refusal =
        assertThrows(SettingException.class, () -> Signals.settings("timescale=64 exponent=auto"));
    assertTrue(refusal.getMessage().contains("bandwidth=auto"));
  }
}
