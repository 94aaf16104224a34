package org.phasetrack.cli.measure;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.phasetrack.cli.common.InputOptions;
import org.phasetrack.cli.common.TrackFiles;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.read.FileName;

/** Gives each input the name of its own output, from a name, a pattern or a folder. */
final class Names {
  private static final String NAME = "{name}";

  /** Null if the option was not given. */
  private final String pattern;

  /**
   * Refuses an option that would give two inputs one output.
   *
   * @param text what the user gave, or null
   * @param extension that of the files in a folder
   */
  Names(String option, String text, String extension, List<Path> inputs) {
    boolean folder =
        text != null
            && !text.equals("-")
            && (text.endsWith("/") || Files.isDirectory(Path.of(text)));
    pattern = folder ? Path.of(text, NAME + "." + extension).toString() : text;
    if (pattern == null || inputs.size() == 1) {
      return;
    }
    if (!pattern.contains(NAME)) {
      throw new SettingException(
          ("Each recording needs its own output. Give " + option + " a folder, or a pattern like '")
              + (NAME + "." + extension + "'."));
    }
    Map<Path, Path> writers = new HashMap<>();
    for (Path input : inputs) {
      for (Path output : written(of(input))) {
        Path other = writers.put(output.toAbsolutePath().normalize(), input);
        if (other != null) {
          throw new SettingException(
              (other + " and " + input + " would both be written to " + output + ".")
                  + " Rename one, or measure them in separate commands.");
        }
      }
    }
  }

  /** Returns an input's output, or null if there is none. */
  Path of(Path input) {
    return pattern == null ? null : Path.of(pattern.replace(NAME, stem(input)));
  }

  private static List<Path> written(Path output) {
    return TrackFiles.isSigmf(output)
        ? List.of(output, AnnotatedSamples.beside(output, new FileName(output).extension()))
        : List.of(output);
  }

  private static String stem(Path input) {
    if (InputOptions.isStandardInput(input)) {
      return "stdin";
    }
    Path whole = input.toAbsolutePath().normalize();
    return Files.isDirectory(whole)
        ? String.valueOf(whole.getFileName())
        : new FileName(whole).stem();
  }
}
