package org.phasetrack.cli.common;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.phasetrack.core.Setting;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Offers core's settings as {@code --kebab-case} options, and hands their text back by name. */
public final class SettingOptions {
  private SettingOptions() {}

  /** A {@code modelTransformer} that adds every setting that affects a track's values. */
  public static final class All implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      return add(command, setting -> setting != Setting.DECIMATION);
    }
  }

  /** A {@code modelTransformer} that adds the settings that shape the filter. */
  static final class Filter implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      return add(command, Setting::shapesFilter);
    }
  }

  public static CommandSpec add(CommandSpec command, Predicate<Setting> wanted) {
    for (Setting setting : Setting.values()) {
      if (wanted.test(setting)) {
        String fallback = setting.defaultText();
        OptionSpec.Builder option =
            OptionSpec.builder(flag(setting))
                .type(String.class)
                .paramLabel("VALUE")
                .description(setting.help() + (fallback.isEmpty() ? "" : " Default: " + fallback));
        if (fallback.equals("false")) {
          option.arity("0..1").fallbackValue("true");
        }
        command.addOption(option.build());
      }
    }
    return command;
  }

  /** Returns the settings that the user gave, by {@code snake_case} name, in a map of its own. */
  public static Map<String, String> given(CommandSpec command) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Setting setting : Setting.values()) {
      OptionSpec option = command.findOption(flag(setting));
      if (option != null && option.getValue() instanceof String text) {
        values.put(setting.key(), text);
      }
    }
    return values;
  }

  private static String flag(Setting setting) {
    return "--" + setting.key().replace('_', '-');
  }
}
