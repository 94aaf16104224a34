package org.phasetrack.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.stream.Rig.Carrier;

/** A sweep is a clock: a reading's frequency says when it really was. */
class TimeAndTuningTest {
  private static final Carrier SWEEP = new Carrier(8.4e9 - 300, 10, 60);
  private static final String GIVEN = " tuning=8.4G start_time=" + Rig.START;

  @ParameterizedTest
  @ValueSource(
      strings = {"bandwidth=auto", "bandwidth=5", "bandwidth=5 span=800 center=-200", "carriers=2"})
  void readingsFallOnWholeSecondsWithTheDelayTakenOut(String settings) {
    Rig rig = new Rig("sample_rate=2001.5 " + settings + GIVEN, 8.4e9, SWEEP).play(14);
    assertEquals(Instant.parse("2030-05-01T23:59:51Z"), time(rig.readings.get(0)));
    assertEachSecondOnce(rig.readings);
    assertEquals(0, worstLag(rig.readings.subList(3, 12), "start_time"), 0.003);

    double center = rig.channel.tracker().settings().center();
    for (int i = 4; i < 12; i++) {
      double turns = SWEEP.at(time(rig.readings.get(i)).minusMillis(500)) - 8.4e9 - center;
      double step =
          rig.readings.get(i).slots().get(0).phase()
              - rig.readings.get(i - 1).slots().get(0).phase();
      assertEquals(2 * Math.PI * turns, step, 0.02);
    }
  }

  @Test
  void tagsOutrankSettingsAndTheirGapsAreLeftOut() {
    Rig rig = new Rig("sample_rate=2000 tuning=1M start_time=2001-01-01T00:00:00Z", 8.4e9, SWEEP);
    rig.channel.tag("rx_freq", 8.4e9);
    stamp(rig);
    rig.play(5).seconds += 3;
    stamp(rig);
    rig.play(5);
    List<Reading> present = rig.readings.stream().filter(r -> r.slots().get(0).present()).toList();
    assertEquals(0, worstLag(present, "tag"), 0.003);
    assertEquals(
        List.of(0L, 1L, 2L, 3L, 8L, 9L, 10L, 11L),
        rig.readings.stream().map(r -> (long) r.moment().seconds()).toList());
  }

  @Test
  void aTaggedRetuneReachesTheTuningWhenItReachesTheFrequency() {
    Rig rig = new Rig("sample_rate=2000" + GIVEN, 8.4e9, SWEEP);
    rig.channel.tag("rx_freq", 8.4e9);
    rig.play(3).tuning += 250;
    rig.channel.tag("rx_freq", rig.tuning);
    for (int step = 0; step < 20; step++) {
      assertEquals(0, worstLag(List.of(rig.play(0.05).channel.reading()), "start_time"), 0.01);
    }
    assertEquals(rig.tuning, rig.channel.reading().moment().tuning());
  }

  @Test
  void behindAMixerTheRadiosFrequencyIsNotOurs() {
    Rig rig = new Rig("sample_rate=2000", 0);
    rig.channel.upstream(new Upstream(Upstream.Origin.RADIO, List.of(1.0), false, 0, false, true));
    rig.channel.tag("rx_freq", 100e6);
    assertEquals(Double.NaN, rig.play(1).channel.reading().moment().tuning());
    rig.channel.set(Map.of("tuning", "100.2M"));
    rig.play(1).channel.tag("rx_freq", 101e6);
    assertEquals(101.2e6, rig.play(1).channel.reading().moment().tuning());
  }

  @Test
  void aRadiosClockThatCountsFromZeroIsNoDate() {
    Rig rig = new Rig("sample_rate=2000" + GIVEN, 8.4e9, SWEEP);
    rig.channel.tag("rx_time", 12, 0);
    rig.play(3).seconds += 2;
    rig.channel.tag("rx_time", 17, 0);
    assertEquals(0, worstLag(List.of(rig.play(3).last()), "start_time"), 0.003);
  }

  @Test
  void theHostsClockFollowsABadCrystalThroughJitter() {
    Rig rig = new Rig("sample_rate=400 tuning=8.4G", 8.4e9);
    rig.crystal = 1e-4;
    rig.jitter = 0.2;
    rig.play(1200);
    assertEachSecondOnce(rig.readings);
    Moment last = rig.last().moment();
    assertEquals("host", last.clock());
    // Left to itself, the crystal would be 0.12 s out by now.
    assertEquals(
        last.seconds() / (1 + rig.crystal), Utc.between(Rig.START, last.utc().orElseThrow()), 0.05);
  }

  @Test
  void theHostsClockRecoversFromALossWithNoTag() {
    Rig rig = new Rig("sample_rate=2000 tuning=8.4G", 8.4e9, SWEEP).play(6);
    rig.seconds += 0.2;
    rig.play(8);
    assertEachSecondOnce(rig.readings);
    assertEquals(0, worstLag(List.of(rig.last()), "host"), 0.003);
  }

  @ParameterizedTest
  @CsvSource({"0.5, false", "-0.2, false", "0, true"})
  void aStreamThatIsNotLiveGetsNoDate(double pace, boolean stored) {
    Rig rig = new Rig("sample_rate=400", 0);
    rig.channel.upstream(
        new Upstream(Upstream.Origin.RADIO, List.of(1.0), false, 0, stored, false));
    rig.crystal = pace;
    assertEquals(List.of(), rig.play(20).readings);
  }

  @Test
  void aLossOfUnknownLengthEndsTheStartTime() {
    Rig rig = new Rig("sample_rate=2000" + GIVEN, 8.4e9, SWEEP).play(3);
    rig.seconds += 7;
    rig.channel.gap();
    assertEquals(0, worstLag(List.of(rig.play(5).last()), "host"), 0.003);
    assertTrue(rig.warnings.get(0).contains("start_time no longer"), rig.warnings.toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"yesterday", "2024-02-30T00:00:00Z", "12", "2024-01-01", "9999-01-01T00:00:00Z"})
  void aStartTimeThatIsNoTimeIsRefused(String text) {
    SettingException refusal =
        assertThrows(SettingException.class, () -> new Rig("sample_rate=1 start_time=" + text, 0));
    assertTrue(refusal.getMessage().contains("like 2024-01-31T12:00:00Z"));
  }

  private static void stamp(Rig rig) {
    rig.channel.tag("rx_time", (double) Rig.START.getEpochSecond(), 0.3 + rig.seconds);
  }

  private static Instant time(Reading reading) {
    return reading.moment().utc().orElseThrow();
  }

  /** Returns the most seconds by which a reading's time is out. */
  private static double worstLag(List<Reading> readings, String clock) {
    readings.forEach(reading -> assertEquals(clock, reading.moment().clock()));
    return readings.stream()
        .mapToDouble(r -> Math.abs(Rig.rf(r) - SWEEP.at(time(r))) / SWEEP.rate())
        .max()
        .orElseThrow();
  }

  private static void assertEachSecondOnce(List<Reading> readings) {
    Instant first = Instant.ofEpochSecond(time(readings.get(0)).getEpochSecond());
    for (int i = 0; i < readings.size(); i++) {
      assertEquals(first.plusSeconds(i), time(readings.get(i)));
    }
  }
}
