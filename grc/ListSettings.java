import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.phasetrack.core.Setting;

/** Prints core's settings for generate.py: key, default, shapes the filter, choices and help. */
public final class ListSettings {
  private ListSettings() {}

  public static void main(String[] args) {
    for (Setting setting : Setting.values()) {
      System.out.printf(
          "%s\t%s\t%s\t%s\t%s%n",
          setting.key(),
          setting.defaultText(),
          setting.shapesFilter(),
          choices(setting),
          setting.help());
    }
  }

  /** A setting with a fixed set of values has an enum of its own name. */
  private static String choices(Setting setting) {
    String name =
        Arrays.stream(setting.name().split("_"))
            .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
            .collect(Collectors.joining());
    Class<?> type = Class.forName(Setting.class.getModule(), "org.phasetrack.core." + name);
    if (type == null || !type.isEnum()) {
      return "";
    }
    return Arrays.stream(type.getEnumConstants())
        .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(" "));
  }
}
