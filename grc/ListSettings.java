import java.util.Arrays;
import org.phasetrack.core.Output;
import org.phasetrack.core.Setting;

/**
 * Prints for generate.py the keys of core's outputs on one line, and then a line for each setting:
 * key, default, shapes the filter, choices and help.
 */
public final class ListSettings {
  private ListSettings() {}

  public static void main(String[] args) {
    System.out.println(String.join(" ", Arrays.stream(Output.values()).map(Output::key).toList()));
    for (Setting setting : Setting.values()) {
      System.out.printf(
          "%s\t%s\t%s\t%s\t%s%n",
          setting.key(),
          setting.defaultText(),
          setting.shapesFilter(),
          String.join(" ", setting.choices()),
          setting.help());
    }
  }
}
