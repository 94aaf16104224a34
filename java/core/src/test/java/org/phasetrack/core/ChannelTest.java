package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.settings;
import static org.phasetrack.core.Signals.sweep;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChannelTest {
  private final List<String> warnings = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final Sweep tone = sweep(0.4, 0, 20, 1);

  private static ByteBuffer bytes(int count) {
    return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer bytesOf(float[] iq) {
    ByteBuffer buffer = bytes(4 * iq.length);
    buffer.asFloatBuffer().put(iq);
    return buffer;
  }

  private Channel phaseChannel() {
    Channel channel =
        new Channel(settings("sample_rate=1k timescale=64"), List.of(Output.PHASE), warnings::add);
    channel.tracker().setListener((event, index) -> events.add(event));
    return channel;
  }

  private void feed(Channel channel, int count) {
    channel.process(bytesOf(samples(tone, count)), count, new ByteBuffer[] {bytes(4 * count)});
  }

  @ParameterizedTest
  @EnumSource(PhaseFormat.class)
  void bytesAreTheTrackersOutputs(PhaseFormat format) {
    int count = 2501;
    Track track = Track.of("timescale=64", samples(tone, count));
    List<Output> outputs = List.of(Output.values());
    ByteBuffer[] buffers =
        outputs.stream().map(o -> bytes(count * o.itemSize(format))).toArray(ByteBuffer[]::new);
    new Channel(settings("timescale=64 phase_format=" + format), outputs, warnings::add)
        .process(bytesOf(track.iq), count, buffers);
    for (ByteBuffer buffer : buffers) {
      assertEquals(0, buffer.remaining());
      buffer.flip();
    }
    for (int n = 0; n < count; n++) {
      assertEquals((float) track.frequency[n], buffers[0].getFloat());
      switch (format) {
        case FLOAT32 -> assertEquals((float) track.phase[n], buffers[1].getFloat());
        case FLOAT64 -> assertEquals(track.phase[n], buffers[1].getDouble());
        case CYCLES ->
            assertEquals(
                track.phase[n], 2 * Math.PI * buffers[1].getLong() + buffers[1].getFloat(), 1e-6);
      }
      assertEquals((float) track.rate[n], buffers[2].getFloat());
      assertEquals(track.snr[n], buffers[3].getFloat());
      assertEquals(track.lock[n], buffers[4].get());
      assertEquals(track.baseband[2 * n], buffers[5].getFloat());
      assertEquals(track.baseband[2 * n + 1], buffers[5].getFloat());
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
}
