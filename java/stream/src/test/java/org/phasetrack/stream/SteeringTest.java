package org.phasetrack.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Slot;
import org.phasetrack.stream.Rig.Carrier;

class SteeringTest {
  private static final String RADIO =
      "sample_rate=8000 tuning=437M center=1000 start_time=" + Rig.START;

  /** The pass moves 2400 Hz, and the radio obeys some buffers late. */
  @ParameterizedTest
  @CsvSource({
    "bandwidth=auto, 50, 1, 0, false", "bandwidth=auto, 50, 1, 25, false",
        "bandwidth=auto, 27, 1, 6, false",
    "span=2000 dead_band=300, 40, 1, 6, false", "bandwidth=20, 45, 1, 6, false",
        "bandwidth=auto, 50, 2, 6, false",
    "bandwidth=auto, 50, 1, 6, true"
  })
  void theTrackSurvivesTheRetunesThatItAskedFor(
      String settings, double cn0, int phases, int lag, boolean tags) throws BadMessage {
    Carrier pass = new Carrier(437e6 + 1100, -80, cn0, phases);
    Rig rig = new Rig(RADIO + " " + settings, 437e6, pass);
    rig.channel.publish(List.of(Message.Port.TUNE), rig.messages::add);
    rig.channel.tag("rx_freq", rig.tuning);
    long carrier = rig.play(2).channel.reading().slots().get(0).carrier();
    int retunes = 0;
    int absent = 0;
    for (int step = 0, due = -1; step < 560; step++) {
      due = due < 0 && rig.messages.size() > retunes ? step + lag : due;
      if (step == due) {
        rig.tuning = Rig.number(rig.messages.get(retunes++), "freq");
        due = -1;
        if (tags) {
          rig.channel.tag("rx_freq", rig.tuning);
        }
      }
      Reading now = rig.play(0.05).channel.reading();
      Slot slot = now.slots().get(0);
      absent += slot.present() ? 0 : 1;
      if (slot.present()) {
        assertEquals(carrier, slot.carrier());
        assertEquals(
            pass.at(now.moment().utc().orElseThrow()), Rig.rf(now), 5, "at " + rig.seconds);
      }
    }
    assertTrue(retunes >= 4 && retunes <= 8, retunes + " retunes");
    assertTrue(absent < 0.05 * 560, absent + " absent");
    assertEquals(1000, rig.channel.tracker().frequency(), 600);
    long slips = rig.channel.tracker().slots().get(0).segment();
    assertTrue(tags ? slips == 0 : slips >= retunes - 1, slips + " slips");
    assertEquals(List.of(), rig.warnings);
  }

  @Test
  void aRadioThatDoesNotObeyLeavesTheReadingsRight() {
    Carrier beacon = new Carrier(437e6 - 2000, 0, 40);
    Rig rig = new Rig(RADIO, 437e6, beacon);
    rig.channel.publish(List.of(Message.Port.TUNE), rig.messages::add);
    rig.play(15).readings.stream()
        .skip(1)
        .forEach(r -> assertEquals(beacon.hertz(), Rig.rf(r), 0.5));
    assertEquals(1, rig.warnings.size());
    assertTrue(rig.warnings.get(0).contains("did not move"));
  }

  @Test
  void withNoTuningTheRadioIsLeftAlone() {
    Rig rig = new Rig("sample_rate=8000", 0, new Carrier(2000, 0, 40));
    rig.channel.publish(List.of(Message.Port.TUNE), rig.messages::add);
    assertEquals(List.of(), rig.play(3).messages);
    assertTrue(rig.warnings.size() == 1 && rig.warnings.get(0).contains("Set tuning"));
  }

  @Test
  void aSliderThatRetunesTheRadioKeepsTheTrack() {
    Rig rig = new Rig(RADIO, 437e6, new Carrier(437e6 + 500, 0, 40)).play(3);
    rig.channel.set(Map.of("tuning", "437.001M"));
    rig.play(0.1).tuning = 437.001e6;
    Reading last = rig.play(3).last();
    assertEquals(437e6 + 500, Rig.rf(last), 0.5);
    assertEquals(1, last.slots().get(0).carrier());
    assertTrue(last.slots().get(0).segment() > 0);
  }

  @Test
  void shiftSendsThePresentOffsetBeyondTheDeadBand() throws BadMessage {
    Rig rig = new Rig("sample_rate=8000 dead_band=100", 0, new Carrier(1000, -50, 50));
    rig.channel.publish(List.of(Message.Port.SHIFT), message -> rig.messages.add(message));
    rig.play(1);
    for (int step = 0; step < 200; step++) {
      int before = rig.messages.size();
      if (rig.play(0.05).messages.size() > before) {
        double hertz = Rig.number(rig.messages.get(before), "freq");
        assertEquals(1000 - 50 * rig.seconds, hertz, 3);
        assertEquals(
            -2 * Math.PI * hertz / 8000, Rig.number(rig.messages.get(before), "inc"), 1e-12);
      }
    }
    assertEquals(5.5, rig.messages.size(), 0.5);
  }
}
