package org.phasetrack.core;

import static org.phasetrack.core.internal.text.Quantity.format;
import static org.phasetrack.core.internal.text.Quantity.quote;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.phasetrack.core.internal.text.Quantity;

/** Settings as the user typed them, and the reading of each kind of value. */
final class SettingText {
  private static final int MAX_LIST = 256;

  private final Map<Setting, String> given;

  SettingText(EnumMap<Setting, String> given) {
    this.given = given.clone();
  }

  boolean has(Setting setting) {
    return given.containsKey(setting);
  }

  boolean isAuto(Setting setting) {
    return text(setting).equalsIgnoreCase("auto");
  }

  /** Returns whether a setting is absent, or was given as its default. */
  boolean isDefault(Setting setting) {
    return text(setting).replaceFirst("\\.0*$", "").equalsIgnoreCase(setting.defaultText());
  }

  String text(Setting setting) {
    return given.getOrDefault(setting, setting.defaultText());
  }

  double number(Setting setting, String unit) {
    return Quantity.parse(setting.key(), text(setting), unit);
  }

  double number(Setting setting, String unit, double least, double most, String advice) {
    double value = number(setting, unit);
    if (value < least || value > most) {
      String range = format(least) + " to " + format(most) + (unit.isEmpty() ? "" : " " + unit);
      throw refuse(setting, "must be from " + range + advice);
    }
    return value;
  }

  double numberOrNan(Setting setting, String unit, double least, double most) {
    return has(setting) ? number(setting, unit, least, most, ".") : Double.NaN;
  }

  int whole(Setting setting, int least, int most) {
    double value = number(setting, "");
    if (value < least || value > most || value != Math.rint(value)) {
      throw refuse(setting, "must be a whole number from " + least + " to " + most + ".");
    }
    return (int) value;
  }

  boolean flag(Setting setting) {
    return switch (text(setting).toLowerCase(Locale.ROOT)) {
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw refuse(setting, "must be true or false.");
    };
  }

  <E extends Enum<E>> E choice(Setting setting, E[] choices) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(text(setting))) {
        return choice;
      }
    }
    String names = Arrays.stream(choices).map(Enum::name).collect(Collectors.joining(", "));
    throw refuse(setting, "must be one of: " + names.toLowerCase(Locale.ROOT) + ".");
  }

  List<Double> numbers(Setting setting) {
    if (!has(setting)) {
      return List.of();
    }
    String[] words = text(setting).split("\\s+", MAX_LIST + 1);
    if (words.length > MAX_LIST) {
      throw refuse(setting, "may hold at most " + MAX_LIST + " numbers.");
    }
    return Arrays.stream(words).map(word -> Quantity.parse(setting.key(), word, "")).toList();
  }

  /** Words a refusal the same way whichever interface the value came through. */
  SettingException refuse(Setting setting, String rule) {
    String shown = text(setting);
    try {
      shown = format(Double.parseDouble(shown));
    } catch (NumberFormatException notPlainNumber) {
      shown = quote(shown);
    }
    return new SettingException(setting.key() + " is " + shown + ", but " + rule);
  }
}
