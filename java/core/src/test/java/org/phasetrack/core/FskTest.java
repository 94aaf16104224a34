package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FskTest {
  @ParameterizedTest
  @ValueSource(strings = {"", "span=0.2"})
  void strongBurstIsOneLockThatEndsWithIt(String more) {
    for (int seed = 0; seed < 10; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Sweep carrier = Signals.sweep(0, 0, Signals.CLEAN, seed);
      float[] iq = new float[2 * 9000];
      for (int n = 1000; n < 7000; n += 20) {
        carrier.setFrequency(random.nextBoolean() ? 0.025 : -0.025);
        carrier.generate(iq, n, 20);
      }
      Track track =
          Track.of("timescale=25 modulation=fsk " + more, Signals.addNoise(iq, 0.01, seed));
      assertEquals(List.of(Event.LOCK, Event.UNLOCK), track.events(), track.marks.toString());
      assertTrue(track.marks.get(1).index() < 7070 + track.tracker.frequencyDelay());
    }
  }
}
