package org.phasetrack.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Slot;
import org.phasetrack.stream.Rig.Carrier;

class ClickTest {
  private static final double TUNING = 10e6;
  private static final Carrier[] BAND = {
    new Carrier(TUNING + 900, 0, 60),
    new Carrier(TUNING - 1300, 3, 32),
    new Carrier(TUNING - 2500, 0, 50)
  };

  @ParameterizedTest
  @CsvSource({
    "bandwidth=auto, -1290",
    "bandwidth=auto, -1000",
    "tuning=10M, 9998750",
    "tuning=10M, -1250",
    "bandwidth=2, -1200",
    "bandwidth=10 center=900 span=400, -1280",
    "center=900 span=400, -1280"
  })
  void movesToTheNearestCarrierAndStaysThroughAGap(String settings, double click)
      throws BadMessage {
    Rig rig = new Rig("sample_rate=8000 " + settings, TUNING, BAND).play(2);
    assertEquals(900, rig.channel.tracker().frequency(), 1);
    rig.click(click);
    assertOnTheWeakOne(rig.play(5));
    assertOnTheWeakOne(rig.play(10));
    rig.channel.gap();
    assertOnTheWeakOne(rig.play(4));
  }

  @Test
  void aClickOnTheCarrierInHandBreaksNothing() throws BadMessage {
    Rig rig = new Rig("sample_rate=8000", TUNING, BAND).play(2);
    Slot before = rig.channel.tracker().slots().get(0);
    rig.click(905);
    Slot after = rig.play(3).channel.tracker().slots().get(0);
    assertEquals(
        List.of(before.carrier(), before.segment()), List.of(after.carrier(), after.segment()));
  }

  @Test
  void amongSeveralItTakesTheWeakestSlotAndKeepsIt() throws BadMessage {
    Rig rig = new Rig("sample_rate=8000 carriers=2", TUNING, BAND).play(3);
    assertEquals(List.of(-25L, 9L), hundreds(rig));
    rig.click(-1300);
    assertEquals(List.of(-13L, 9L), hundreds(rig.play(8)));
  }

  @Test
  void findsASuppressedCarrierBesideAPlainOne() throws BadMessage {
    Rig rig =
        new Rig("sample_rate=8000", 0, new Carrier(2500, 0, 42), new Carrier(-1000, 0, 48, 2))
            .play(3);
    rig.click(2490);
    assertEquals(2500, rig.play(3).channel.tracker().frequency(), 1);
    rig.click(-1002);
    assertEquals(-1000, rig.play(6).channel.tracker().frequency(), 1);
  }

  @Test
  void aRadioFrequencyNeedsTheTuning() {
    Rig rig = new Rig("sample_rate=8000", TUNING);
    assertTrue(
        assertThrows(SettingException.class, () -> rig.click(TUNING))
            .getMessage()
            .contains("set tuning"));
  }

  private static void assertOnTheWeakOne(Rig rig) {
    assertTrue(rig.channel.tracker().locked());
    assertEquals(-1300 + 3 * rig.seconds, rig.channel.tracker().frequency(), 3);
  }

  private static List<Long> hundreds(Rig rig) {
    return rig.channel.tracker().slots().stream()
        .map(slot -> Math.round(slot.frequency() / 100))
        .sorted()
        .toList();
  }
}
