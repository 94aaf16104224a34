package org.phasetrack.bridge;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.phasetrack.core.Channel;
import org.phasetrack.core.Quantity;
import org.phasetrack.core.SettingException;

/** A command message, in the forms that the blocks' {@code command} port takes. */
final class Command {
  private static final String RESET = "reset";
  private static final String SEED = "seed";

  private final Map<String, String> changes = new LinkedHashMap<>();
  private boolean reset;
  private double[] seed;

  private Command() {}

  static Command parse(Pmt message) throws BadMessage {
    Command command = new Command();
    if (message.symbol().equals(Optional.of(RESET))) {
      command.reset = true;
      return command;
    }
    Optional<Map<String, Pmt>> entries = message.entries();
    if (entries.isEmpty()) {
      throw new BadMessage(
          "a command is a dict or a pair with symbols for keys, or the symbol reset.");
    }
    Map<String, Pmt> rest = entries.get();
    command.reset = rest.remove(RESET) != null;
    if (rest.containsKey(SEED)) {
      command.seed = seedIn(rest.remove(SEED));
    }
    command.changes.putAll(settingsIn(rest));
    return command;
  }

  /** Turns a dict's values into the text that core reads. */
  static Map<String, String> settingsIn(Map<String, Pmt> entries) throws BadMessage {
    Map<String, String> settings = new LinkedHashMap<>();
    for (Map.Entry<String, Pmt> entry : entries.entrySet()) {
      settings.put(entry.getKey(), textOf(entry.getKey(), entry.getValue()));
    }
    return settings;
  }

  /**
   * Changes the settings together, then resets, then seeds.
   *
   * @throws SettingException if a setting is refused; nothing has changed then
   */
  void applyTo(Channel channel) {
    if (!changes.isEmpty()) {
      channel.set(changes);
    }
    if (reset) {
      channel.tracker().reset();
    }
    if (seed != null) {
      channel.tracker().seed(seed[0], seed[1], seed[2]);
    }
  }

  private static double[] seedIn(Pmt value) throws BadMessage {
    double[] numbers = value.numbers().orElse(new double[0]);
    if (numbers.length < 2 || numbers.length > 3) {
      throw new BadMessage("seed takes phase (rad), frequency (Hz) and optionally rate (Hz/s).");
    }
    return Arrays.copyOf(numbers, 3);
  }

  private static String textOf(String name, Pmt value) throws BadMessage {
    Optional<String> numbers = value.numbers().map(Command::join);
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
