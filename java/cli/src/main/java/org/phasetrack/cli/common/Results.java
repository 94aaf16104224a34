package org.phasetrack.cli.common;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.phasetrack.core.SettingException;
import picocli.CommandLine.Model.CommandSpec;

/** Hands over warnings, and results that are short enough to be made whole, as text. */
public final class Results {
  private Results() {}

  public static void print(CommandSpec command, String text) {
    command.commandLine().getOut().append(text).flush();
  }

  public static void warn(CommandSpec command, String text) {
    command.commandLine().getErr().println("phasetrack: warning: " + text);
  }

  /** Refuses two outputs of one name. Null stands for an output that was not asked for. */
  public static void requireDistinct(Stream<Path> outputs) {
    Set<Path> seen = new HashSet<>();
    for (Path path : outputs.filter(Objects::nonNull).toList()) {
      if (!seen.add(path.toAbsolutePath().normalize())) {
        throw new SettingException("Two outputs are named " + path + ". Give each its own file.");
      }
    }
  }
}
