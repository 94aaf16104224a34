package org.phasetrack.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What GNU Radio's own Python sees of phasetrack. A field is null if its part was not found.
 *
 * @param gnuradio the version
 * @param stock the folder of GNU Radio's own Python modules
 * @param module the Python module's folder
 * @param blocks the folder whose block YAML GRC uses
 * @param grcError why GRC could not be asked for its folders
 * @param jvm the libjvm that the native library started
 * @param error why GNU Radio, the module or the JVM did not load
 */
record GnuRadioProbe(
    String gnuradio,
    String stock,
    String module,
    String blocks,
    String grcError,
    String jvm,
    String error) {
  private static final int TIMEOUT_SECONDS = 120;
  private static final GnuRadioProbe NOTHING =
      new GnuRadioProbe(null, null, null, null, null, null, null);

  static GnuRadioProbe run() throws IOException, InterruptedException {
    List<String> command = python();
    if (command.isEmpty()) {
      return NOTHING.failed("neither grcc nor gnuradio-config-info is on PATH");
    }
    try (InputStream script = GnuRadioProbe.class.getResourceAsStream("probe.py")) {
      command.addAll(List.of("-c", new String(script.readAllBytes(), UTF_8)));
    }
    Path log = Files.createTempFile("phasetrack-doctor", ".txt");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
      return parse(new String(Files.readAllBytes(log), UTF_8).lines().toList());
    } finally {
      Files.delete(log);
    }
  }

  /** The script reports after each step, since a JVM that cannot start ends the whole process. */
  private static GnuRadioProbe parse(List<String> lines) {
    GnuRadioProbe last = NOTHING;
    List<String> since = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith("{\"gnuradio\"")) {
        last = new Gson().fromJson(line, GnuRadioProbe.class);
        since.clear();
      } else {
        since.add(line);
      }
    }
    if (last.jvm != null) {
      return last;
    }
    String error = since.isEmpty() ? "Python stopped with no message" : String.join(" ", since);
    return last.failed(error);
  }

  private GnuRadioProbe failed(String why) {
    return new GnuRadioProbe(gnuradio, stock, module, blocks, grcError, null, why);
  }

  /**
   * Returns the interpreter of the first GNU Radio on PATH, where the first python3 is often
   * another. It is on grcc's first line. Conda may leave grcc out, or start it through a shell, and
   * then the interpreter is the one beside GNU Radio's programs.
   */
  private static List<String> python() throws IOException {
    for (String folder : System.getenv().getOrDefault("PATH", "").split(":", -1)) {
      Path grcc = Path.of(folder, "grcc");
      if (Files.isExecutable(grcc)) {
        String first = new String(Files.readAllBytes(grcc), UTF_8).lines().findFirst().orElse("");
        if (first.startsWith("#!") && first.contains("python")) {
          return new ArrayList<>(List.of(first.replaceFirst("^#!\\s*", "").split("\\s+")));
        }
      }
      if (Files.isExecutable(grcc) || Files.isExecutable(Path.of(folder, "gnuradio-config-info"))) {
        Path beside = Path.of(folder, "python3");
        return new ArrayList<>(List.of(Files.isExecutable(beside) ? beside.toString() : "python3"));
      }
    }
    return List.of();
  }
}
