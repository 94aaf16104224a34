package org.phasetrack.core;

import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A {@link Tracker} on byte streams with tags: what the blocks and the bridge share, so that they
 * behave alike. Items are little-endian whatever order a buffer claims. One thread at a time.
 *
 * <p>Internal: not part of the stable API.
 */
public final class Channel {
  /** The tags that {@link #tag} acts on. */
  public static final List<String> TAG_KEYS =
      List.of("track_reset", "track_seed", "rx_freq", "rx_rate", "rx_time");

  /** From here on, neighbouring float32 values are 0.008 rad apart or more. */
  private static final float COARSE_PHASE = 65536;

  private final Tracker tracker;
  private final List<Output> outputs;
  private final Consumer<String> warnings;
  private final ByteStreams streams;
  private final RadioClock clock = new RadioClock();
  private double tuning = Double.NaN;
  private long gaps;
  private boolean warnedCoarse;

  /**
   * Creates a channel.
   *
   * @param outputs any outputs, each at most once, in any order
   * @param warnings hears of what the user should be told, such as float32 phase growing coarse
   * @throws SettingException if the settings are refused, or cannot give one of the outputs
   */
  public Channel(Settings settings, List<Output> outputs, Consumer<String> warnings) {
    this.outputs = List.copyOf(outputs);
    this.warnings = warnings;
    checkOutputs(settings);
    tracker = new Tracker(settings);
    streams = new ByteStreams(this.outputs, settings.phaseFormat());
  }

  /** Runs scratch data until the JIT has compiled what these settings and outputs need. */
  public static void warmUp(Settings settings, List<Output> outputs) {
    WarmUp.run(settings, outputs);
  }

  /** Returns the tracker, for events, status, delays, reset, seed and discontinuities. */
  public Tracker tracker() {
    return tracker;
  }

  /**
   * Tracks {@code count} complex float32 samples, and moves each buffer's position past its items.
   *
   * @param buffers one for each of the channel's outputs; a null one is not computed
   */
  public void process(ByteBuffer samples, int count, ByteBuffer[] buffers) {
    streams.process(tracker, samples, count, buffers);
    if (!warnedCoarse && Math.abs(streams.lastFloatPhase()) >= COARSE_PHASE) {
      warnedCoarse = true;
      warnings.accept(
          "The phase has passed 65536 rad, where float32 steps by 0.008 rad, and it will grow"
              + " coarser. Set phase_format to float64 or cycles, or center to the signal's"
              + " frequency.");
    }
  }

  /**
   * Changes settings by name while running.
   *
   * @throws SettingException if refused, as a change of item size is; nothing has changed then
   */
  public void set(Map<String, String> changes) {
    Settings next = tracker.settings().with(changes);
    if (next.phaseFormat() != tracker.settings().phaseFormat()) {
      throw new SettingException(
          "phase_format cannot change while running, as it sets the size of an item. Start again"
              + " with the new format.");
    }
    checkOutputs(next);
    tracker.configure(next);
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
    try {
      switch (key) {
        case "track_reset" -> tracker.reset();
        case "track_seed" -> {
          expect(values, 2, 3, "phase (rad), frequency (Hz) and optionally rate (Hz/s)");
          tracker.seed(values[0], values[1], values.length > 2 ? values[2] : 0);
        }
        case "rx_freq" -> {
          expect(values, 1, 1, "one number, in Hz");
          if (values[0] != tuning && !Double.isNaN(tuning)) {
            tracker.discontinuity();
          }
          tuning = values[0];
        }
        case "rx_rate" -> {
          expect(values, 1, 1, "one number, in Hz");
          changeRate(values[0]);
        }
        case "rx_time" -> {
          expect(values, 2, 2, "whole seconds and their fraction");
          if (clock.jumps(
              values[0], values[1], tracker.position(), tracker.settings().sampleRate())) {
            countGap();
          }
        }
        default -> {}
      }
    } catch (SettingException refused) {
      warnings.accept("Ignored the tag " + key + ". " + refused.getMessage());
    }
  }

  /** Says that the stream lost samples before the next one. */
  public void gap() {
    clock.forget();
    countGap();
  }

  /** Returns how many gaps there were, by {@link #gap} or by a jump in {@code rx_time}. */
  public long gaps() {
    return gaps;
  }

  /** Returns how many items later an input tag belongs on an output; never negative. */
  public long tagDelay(Output output) {
    return Math.max(0, Math.round(tracker.delay(output)));
  }

  private static void expect(double[] values, int least, int most, String what) {
    boolean fits = values.length >= least && values.length <= most;
    for (double value : values) {
      fits &= Double.isFinite(value);
    }
    if (!fits) {
      throw new SettingException("Its value must be " + what + ".");
    }
  }

  private void countGap() {
    gaps++;
    tracker.discontinuity();
  }

  private void changeRate(double rate) {
    double old = tracker.settings().sampleRate();
    if (Math.abs(rate - old) > 1e-12 * old) {
      set(Map.of(Setting.SAMPLE_RATE.key(), Double.toString(rate)));
      clock.forget();
      warnings.accept(
          "sample_rate was "
              + Quantity.format(old)
              + " Hz; it now follows the tag rx_rate, "
              + Quantity.format(rate)
              + " Hz.");
    }
  }

  private void checkOutputs(Settings settings) {
    EnumSet<Output> seen = EnumSet.noneOf(Output.class);
    for (Output output : outputs) {
      output.checkAvailable(settings);
      if (!seen.add(output)) {
        throw new SettingException("The output " + output.key() + " is named twice. Name it once.");
      }
    }
  }
}
