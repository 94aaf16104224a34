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
          String.join(" ", setting.choices()),
          setting.help());
    }
  }
}
