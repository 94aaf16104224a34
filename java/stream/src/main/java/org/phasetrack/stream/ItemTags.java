package org.phasetrack.stream;

import java.util.Arrays;
import java.util.Optional;
import org.phasetrack.core.SettingException;

/**
 * The tags that sit on one sample and act on the tracker. They are gathered before any acts, since
 * their meaning must not hang on the order in which a flowgraph lists them.
 */
final class ItemTags {
  private boolean empty = true;
  private boolean reset;
  private Command.Seed seed;
  private Double tuning;
  private Double rate;
  private Stamp stamp;

  /**
   * Takes a tag. Of two with one key, the later counts.
   *
   * @throws SettingException if its value makes no sense
   */
  void add(String key, double[] values) {
    switch (key) {
      case "track_reset" -> reset = true;
      case "track_seed" ->
          seed =
              Command.Seed.of(values)
                  .orElseThrow(
                      () -> senseless("phase (rad), frequency (Hz) and optionally rate (Hz/s)"));
      case "rx_freq" -> tuning = finite(values, 1, "one number, in Hz")[0];
      case "rx_rate" -> {
        if (finite(values, 1, "one number, in Hz")[0] <= 0) {
          throw senseless("above 0");
        }
        rate = values[0];
      }
      case "rx_time" ->
          stamp = new Stamp(finite(values, 2, "whole seconds and their fraction")[0], values[1]);
      default -> {
        return;
      }
    }
    empty = false;
  }

  boolean isEmpty() {
    return empty;
  }

  boolean resets() {
    return reset;
  }

  Optional<Command.Seed> seed() {
    return Optional.ofNullable(seed);
  }

  Optional<Double> tuning() {
    return Optional.ofNullable(tuning);
  }

  Optional<Double> rate() {
    return Optional.ofNullable(rate);
  }

  Optional<Stamp> stamp() {
    return Optional.ofNullable(stamp);
  }

  private static double[] finite(double[] values, int count, String what) {
    if (values.length != count || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw senseless(what);
    }
    return values;
  }

  private static SettingException senseless(String what) {
    return new SettingException("Its value must be " + what + ".");
  }
}
