package org.phasetrack.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phasetrack.core.Event;
import org.phasetrack.core.Output;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.PhaseFormat;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

class ChannelTest {
  private final List<String> warnings = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final Sweep tone = new Sweep(1, 1.3, 0.4, 0, 0);

  ChannelTest() {
    tone.setSnr(20);
  }

  private static Settings settings(String... pairs) {
    Settings settings = Settings.builder().sampleRate(1000).timescale(64).build();
    return pairs.length == 0 ? settings : settings.with(Map.of(pairs[0], pairs[1]));
  }

  private static float[] samples(Sweep sweep, int count) {
    float[] iq = new float[2 * count];
    sweep.generate(iq, 0, count);
    return iq;
  }

  private static ByteBuffer bytes(int count) {
    return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer bytesOf(float[] iq) {
    ByteBuffer buffer = bytes(4 * iq.length);
    buffer.asFloatBuffer().put(iq);
    return buffer;
  }

  private Channel phaseChannel() {
    Channel channel = new Channel(settings(), List.of(Output.PHASE), warnings::add);
    channel.setListener(heard -> events.add(heard.event()));
    return channel;
  }

  private void feed(Channel channel, int count) {
    channel.process(bytesOf(samples(tone, count)), count, new ByteBuffer[] {bytes(4 * count)});
  }

  @ParameterizedTest
  @EnumSource(PhaseFormat.class)
  void bytesAreTheTrackersOutputs(PhaseFormat format) {
    int count = 2501;
    float[] iq = samples(tone, count);
    float[] frequency = new float[count];
    double[] phase = new double[count];
    float[] rate = new float[count];
    float[] snr = new float[count];
    byte[] lock = new byte[count];
    float[] baseband = new float[2 * count];
    Outputs arrays = new Outputs().frequency(frequency).phase(phase).rate(rate);
    new Tracker(settings()).process(iq, 0, count, arrays.snr(snr).lock(lock).baseband(baseband), 0);
    List<Output> outputs = List.of(Output.values());
    ByteBuffer[] buffers =
        outputs.stream().map(o -> bytes(count * o.itemSize(format))).toArray(ByteBuffer[]::new);
    new Channel(settings("phase_format", format.toString()), outputs, warnings::add)
        .process(bytesOf(iq), count, buffers);
    for (ByteBuffer buffer : buffers) {
      assertEquals(0, buffer.remaining());
      buffer.flip();
    }
    for (int n = 0; n < count; n++) {
      assertEquals(frequency[n], buffers[0].getFloat());
      switch (format) {
        case FLOAT32 -> assertEquals((float) phase[n], buffers[1].getFloat());
        case FLOAT64 -> assertEquals(phase[n], buffers[1].getDouble());
        case CYCLES ->
            assertEquals(
                phase[n], 2 * Math.PI * buffers[1].getLong() + buffers[1].getFloat(), 1e-6);
      }
      assertEquals(rate[n], buffers[2].getFloat());
      assertEquals(snr[n], buffers[3].getFloat());
      assertEquals(lock[n], buffers[4].get());
      assertEquals(baseband[2 * n], buffers[5].getFloat());
      assertEquals(baseband[2 * n + 1], buffers[5].getFloat());
    }
  }

  @Test
  void coarsePhaseWarnsOnce() {
    Channel channel = phaseChannel();
    feed(channel, 26000);
    assertEquals(List.of(), warnings);
    feed(channel, 1000);
    feed(channel, 1000);
    assertEquals(1, warnings.size());
    assertTrue(warnings.get(0).contains("phase_format"));
  }

  @Test
  void onlyAJumpInTimeOrTuningBreaksTheTrack() {
    Channel channel = phaseChannel();
    channel.tag("rx_time", 1_700_000_000, 0.75);
    channel.tag("rx_freq", 433e6);
    channel.tag("rx_rate", 1000);
    feed(channel, 500);
    channel.tag("rx_time", 1_700_000_001, 0.25);
    channel.tag("rx_freq", 433e6);
    feed(channel, 500);
    assertEquals(List.of(Event.LOCK), events);
    channel.tag("rx_time", 1_700_000_001, 0.751);
    feed(channel, 500);
    channel.tag("rx_freq", 434e6);
    feed(channel, 500);
    assertEquals(2, events.stream().filter(Event.SLIP::equals).count());
    assertEquals(1, channel.gaps());
    assertEquals(List.of(), warnings);
  }

  @Test
  void rateTagRescalesTheFrequency() {
    Channel channel = phaseChannel();
    channel.tag("rx_rate", 2000);
    feed(channel, 500);
    assertEquals(800, channel.tracker().frequency(), 1);
    assertTrue(warnings.get(0).contains("rx_rate"));
  }

  @Test
  void aRadioWithNoClockShowsAnOverflowByRepeatingItsTags() {
    Channel channel = phaseChannel();
    for (int round = 0; round < 3; round++) {
      channel.tag("rx_rate", 1000);
      channel.tag("rx_freq", 433e6);
      feed(channel, 500);
      assertEquals(round, channel.gaps());
    }
    channel.tag("rx_rate", 1000);
    channel.tag("rx_freq", 434e6);
    assertEquals(2, channel.gaps());
  }

  @Test
  void aCorrectedSampleRateStillCountsStampsAtTheRadios() {
    Settings corrected = settings("rate_tags", "ignore").with("sample_rate", "1003");
    Channel channel = new Channel(corrected, List.of(Output.PHASE), warnings::add);
    channel.tag("rx_rate", 1000);
    for (int second = 0; second < 3; second++) {
      channel.tag("rx_time", 1_700_000_000 + second, 0);
      feed(channel, 1000);
    }
    assertEquals(0, channel.gaps());
    assertEquals(1003, channel.tracker().settings().sampleRate());
  }

  @Test
  void oneLossSeenInTwoWaysIsOneGap() {
    Channel channel = phaseChannel();
    channel.restart();
    channel.tag("rx_rate", 1000);
    channel.tag("rx_freq", 433e6);
    feed(channel, 500);
    assertEquals(0, channel.gaps());
    channel.restart();
    channel.tag("rx_rate", 1000);
    channel.tag("rx_freq", 433e6);
    assertEquals(1, channel.gaps());
  }

  @Test
  void aSeedOutlivesTheOtherTagsOfItsSampleAndARestart() {
    Channel channel = phaseChannel();
    channel.tag("rx_freq", 433e6);
    feed(channel, 500);
    channel.tag("track_seed", 0, -123);
    channel.tag("rx_freq", 434e6);
    channel.settle();
    channel.restart();
    feed(channel, 1);
    assertEquals(-123, channel.tracker().frequency(), 0.5);
  }

  @Test
  void aCommandWithOneBadPartChangesNothing() throws BadMessage {
    Channel channel = phaseChannel();
    feed(channel, 500);
    PmtWriter message = new PmtWriter().key("bandwidth").real(40).key("reset").bool(true);
    message.key("seed").vector(2).real(1e20).real(0).nil();
    Command command = Command.parse(Pmt.of(message.toBytes()));
    assertThrows(SettingException.class, () -> channel.obey(command));
    feed(channel, 500);
    assertEquals(settings().toMap(), channel.tracker().settings().toMap());
    assertEquals(List.of(Event.LOCK), events);
  }

  @Test
  void statusIsDueAfterAGapButNotWithoutSamples() {
    Channel channel = phaseChannel();
    Status status = new Status(channel);
    assertFalse(status.takeDue());
    for (int round = 0; round < 3; round++) {
      channel.gap();
      feed(channel, 1);
      assertTrue(status.takeDue());
      assertFalse(status.takeDue());
    }
  }

  @Test
  void senselessTagsAndChangesLeaveTheTrackAlone() {
    Channel channel = phaseChannel();
    feed(channel, 500);
    channel.tag("track_seed", 1);
    channel.tag("rx_rate", -1);
    channel.tag("rx_time", Double.NaN, 0);
    assertThrows(SettingException.class, () -> channel.set(Map.of("phase_format", "float64")));
    assertThrows(
        SettingException.class,
        () -> channel.set(Map.of("method", "paper", "pre_differences", "1")));
    feed(channel, 500);
    assertEquals(3, warnings.size());
    assertEquals(List.of(Event.LOCK), events);
  }

  @Test
  void commandTellsOneFrequencyFromTheNumberOfCarriers() throws BadMessage {
    Settings settings = Settings.builder().sampleRate(1000).build();
    Channel channel = new Channel(settings, List.of(Output.FREQUENCY), warnings::add);
    byte[] count = new PmtWriter().key("carriers").real(100).nil().toBytes();
    assertThrows(SettingException.class, () -> channel.obey(Command.parse(Pmt.of(count))));
    assertEquals(settings, channel.tracker().settings());

    byte[] list = new PmtWriter().key("carriers").vector(1).real(100).nil().toBytes();
    channel.obey(Command.parse(Pmt.of(list)));
    assertEquals(1, channel.tracker().settings().carriers());
    assertFalse(settings.equals(channel.tracker().settings()));
  }

  @Test
  void streamThatIsCarriedOnSlipsInEverySlot() {
    Settings settings = Settings.builder().sampleRate(1000).carriers(3).build();
    Channel channel = new Channel(settings, List.of(Output.PHASE), warnings::add);
    List<SlotEvent> heard = new ArrayList<>();
    channel.setListener(heard::add);
    channel.carryOn(5000, 0);
    assertEquals(
        List.of(0, 1, 2),
        heard.stream().filter(each -> each.event() == Event.SLIP).map(SlotEvent::slot).toList());
  }
}
