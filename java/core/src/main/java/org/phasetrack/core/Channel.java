package org.phasetrack.core;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A {@link Tracker} on byte streams with tags: what the blocks and the bridge share, so that they
 * behave alike. Items are little-endian whatever order a buffer claims. One thread at a time.
 */
public final class Channel {
  /** The tags that {@link #tag} acts on. */
  public static final List<String> TAG_KEYS =
      List.of("track_reset", "track_seed", "rx_freq", "rx_rate", "rx_time");

  /**
   * Creates a channel.
   *
   * @param outputs any outputs, each at most once, in any order
   * @param warnings hears of what the user should be told, such as float32 phase growing coarse
   * @throws SettingException if the settings are refused, or cannot give one of the outputs
   */
  public Channel(Settings settings, List<Output> outputs, Consumer<String> warnings) {
    throw new UnsupportedOperationException();
  }

  /** Runs a scratch channel until the JIT has compiled what these settings and outputs need. */
  public static void warmUp(Settings settings, List<Output> outputs) {
    throw new UnsupportedOperationException();
  }

  /** Returns the tracker, for events, status, delays, reset, seed and discontinuities. */
  public Tracker tracker() {
    throw new UnsupportedOperationException();
  }

  /**
   * Tracks {@code count} complex float32 samples, and moves each buffer's position past its items.
   *
   * @param buffers one for each of the channel's outputs; a null one is not computed
   */
  public void process(ByteBuffer samples, int count, ByteBuffer[] buffers) {
    throw new UnsupportedOperationException();
  }

  /**
   * Changes settings by name while running.
   *
   * @throws SettingException if refused, as a change of item size is; nothing has changed then
   */
  public void set(Map<String, String> changes) {
    throw new UnsupportedOperationException();
  }

  /**
   * Acts on a tag that sits on the next sample. A value that makes no sense gives a warning.
   *
   * @param key one of {@link #TAG_KEYS}; any other is ignored
   * @param values the numbers in the tag's value, in order: none for {@code track_reset}; phase,
   *     frequency and optionally rate for {@code track_seed}; Hz for {@code rx_freq} and {@code
   *     rx_rate}; whole and fractional seconds for {@code rx_time}
   */
  public void tag(String key, double... values) {
    throw new UnsupportedOperationException();
  }

  /** Says that the stream lost samples before the next one. */
  public void gap() {
    throw new UnsupportedOperationException();
  }

  /** Returns how many gaps there were, by {@link #gap} or by a jump in {@code rx_time}. */
  public long gaps() {
    throw new UnsupportedOperationException();
  }

  /** Returns how many items later an input tag belongs on an output; never negative. */
  public long tagDelay(Output output) {
    throw new UnsupportedOperationException();
  }
}
