package org.phasetrack.stream;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.phasetrack.core.Setting;
import org.phasetrack.core.internal.text.Quantity;

/** A message on a {@code command} port: settings to change, and whether to reset or to seed. */
public final class Command {
  private static final String RESET = "reset";
  private static final String SEED = "seed";

  /** The key that the QT sinks send on a double click. */
  private static final String CLICK = "freq";

  /** The phase (rad), frequency (Hz) and rate (Hz/s) of the signal at the next sample. */
  record Seed(double phase, double frequency, double rate) {
    /** Takes two or three numbers, and gives nothing for any other count. */
    static Optional<Seed> of(double[] numbers) {
      return numbers.length < 2 || numbers.length > 3
          ? Optional.empty()
          : Optional.of(new Seed(numbers[0], numbers[1], numbers.length > 2 ? numbers[2] : 0));
    }
  }

  private final Map<String, String> changes;
  private final boolean resets;
  private final Optional<Seed> seed;
  private final OptionalDouble click;

  private Command(
      Map<String, String> changes, boolean resets, Optional<Seed> seed, OptionalDouble click) {
    this.changes = changes;
    this.resets = resets;
    this.seed = seed;
    this.click = click;
  }

  /** Reads a command for a tracker. */
  public static Command parse(Pmt message) throws BadMessage {
    return parse(message, true);
  }

  /** Reads a command for a smoother or a source, where {@code seed} is a setting like any other. */
  public static Command parseUnseeded(Pmt message) throws BadMessage {
    return parse(message, false);
  }

  private static Command parse(Pmt message, boolean seedable) throws BadMessage {
    if (message.symbol().equals(Optional.of(RESET))) {
      return new Command(Map.of(), true, Optional.empty(), OptionalDouble.empty());
    }
    Map<String, Pmt> rest =
        message
            .entries()
            .orElseThrow(
                () ->
                    new BadMessage(
                        "a command is a dict or a pair with symbols for keys, or the symbol reset."));
    boolean resets = rest.remove(RESET) != null;
    Optional<Seed> seed = Optional.empty();
    if (seedable && rest.containsKey(SEED)) {
      seed = Seed.of(rest.remove(SEED).numbers().orElse(new double[0]));
      if (seed.isEmpty()) {
        throw new BadMessage("seed takes phase (rad), frequency (Hz) and optionally rate (Hz/s).");
      }
    }
    OptionalDouble click = OptionalDouble.empty();
    if (seedable && rest.containsKey(CLICK)) {
      click = OptionalDouble.of(SlotStatus.numberIn(rest, CLICK));
      rest.remove(CLICK);
      if (!Double.isFinite(click.getAsDouble())) {
        throw new BadMessage("freq takes one number, in Hz.");
      }
    }
    return new Command(settingsIn(rest), resets, seed, click);
  }

  /** Turns a dict's values into the text that core reads. */
  public static Map<String, String> settingsIn(Map<String, Pmt> entries) throws BadMessage {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Map.Entry<String, Pmt> entry : entries.entrySet()) {
      settings.put(entry.getKey(), textOf(entry.getKey(), entry.getValue()));
    }
    return settings;
  }

  /** Returns the settings to change, which come before any reset or seed. */
  public Map<String, String> changes() {
    return changes;
  }

  public boolean resets() {
    return resets;
  }

  Optional<Seed> seed() {
    return seed;
  }

  /** Returns the frequency near which to choose a carrier: an offset, or a radio frequency. */
  OptionalDouble click() {
    return click;
  }

  private static String textOf(String name, Pmt value) throws BadMessage {
    // With no comma, a list of one frequency would be read as a number of carriers.
    String end = name.equals(Setting.CARRIERS.key()) && !value.isReal() ? "," : "";
    Optional<String> numbers =
        value.numbers().map(list -> list.length == 0 ? "" : join(list) + end);
    Optional<String> text =
        value.isNil()
            ? Optional.of("")
            : value.text().or(() -> value.bool().map(String::valueOf)).or(() -> numbers);
    return text.orElseThrow(
        () -> new BadMessage(Quantity.quote(name) + " takes a number, a bool or a symbol."));
  }

  private static String join(double[] numbers) {
    return Arrays.stream(numbers)
        .mapToObj(number -> Double.toString(number).replaceFirst("\\.0$", ""))
        .collect(Collectors.joining(" "));
  }
}
