package org.phasetrack.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import org.phasetrack.core.Tracker;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phasetrack doctor}. */
@Command(name = "doctor", description = "Checks the installation and prints each fault's cure.")
public final class DoctorCommand implements Callable<Integer> {
  private static final String REINSTALL =
      "Build or install phasetrack again: ./run install, or cmake --install";
  private static final String REMOVE = "Remove that one: ./run uninstall PREFIX";
  private static final String BLOCKS_FOLDER = "share/gnuradio/grc/blocks";

  @Spec private CommandSpec spec;
  private Path prefix;
  private int faults;

  @Override
  public Integer call() throws IOException, InterruptedException, NoSuchAlgorithmException {
    String where = System.getProperty("phasetrack.prefix");
    if (where == null) {
      throw new IOException("Start doctor with the phasetrack script, which knows the prefix.");
    }
    prefix = Path.of(where);
    report("ok", "Java", Runtime.version() + " in " + System.getProperty("java.home"));
    checkJars();
    checkKernels();
    checkGnuRadio();
    return faults == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void checkJars() throws IOException, NoSuchAlgorithmException {
    Path folder = prefix.resolve("share/phasetrack/java");
    List<String> sums = Files.readAllLines(folder.resolve("SHA256SUMS"), UTF_8);
    List<String> damaged = new ArrayList<>();
    for (String line : sums) {
      String name = line.substring(line.lastIndexOf(' ') + 1);
      byte[] jar = Files.readAllBytes(folder.resolve(name));
      if (!line.startsWith(
          HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(jar)))) {
        damaged.add(name);
      }
    }
    if (damaged.isEmpty()) {
      report("ok", "Jars", sums.size() + " in " + folder);
    } else {
      fault("Jars", "damaged in " + folder + ": " + String.join(", ", damaged), REINSTALL);
    }
  }

  private void checkKernels() {
    String kernels = Tracker.kernels();
    if (kernels.startsWith("vector")) {
      report("ok", "Vector path", kernels);
    } else {
      report("slow", "Vector path", kernels);
      advise(
          "Use OpenJDK 17 or later with its JIT on, and check PHASETRACK_JAVA_OPTIONS."
              + " An x86 virtual machine must pass on its host's AVX2 and FMA.");
    }
  }

  private void checkGnuRadio() throws IOException, InterruptedException {
    Path library = prefix.resolve("lib/libphasetrack.so");
    if (!Files.exists(library)) {
      fault("Native library", library + " is missing, so there are no blocks", REINSTALL);
      return;
    }
    GnuRadioProbe probe = GnuRadioProbe.run();
    if (probe.gnuradio() == null) {
      fault(
          "GNU Radio",
          probe.error(),
          "Install GNU Radio 3.10 (sudo apt install gnuradio), or activate its conda environment.");
      return;
    }
    report("ok", "GNU Radio", probe.gnuradio());
    if (hidesOurs(probe)) {
      // GNU Radio looks in its own folder before PYTHONPATH, so env.sh would be no cure.
      fault(
          "Python module", "GNU Radio finds another installation's, in " + probe.module(), REMOVE);
    } else if (checkFoundHere("Python module", probe.module(), prefix)) {
      if (probe.error() == null) {
        report("ok", "Native library", library + " starts " + probe.jvm());
      } else {
        fault(
            "Native library",
            probe.error(),
            "Check PHASETRACK_JVM, PHASETRACK_JARS and PHASETRACK_JAVA_OPTIONS. If GNU Radio or"
                + " Python was upgraded, delete build/ and install again.");
      }
    }
    if (probe.grcError() == null) {
      checkFoundHere("GRC blocks", probe.blocks(), prefix.resolve(BLOCKS_FOLDER));
    } else {
      report("skip", "GRC blocks", "GNU Radio Companion is not usable here: " + probe.grcError());
    }
  }

  private boolean hidesOurs(GnuRadioProbe probe) throws IOException {
    return probe.module() != null
        && Path.of(probe.module()).startsWith(probe.stock())
        && !belongs(Path.of(probe.module()).toRealPath(), prefix);
  }

  /** Checks that what GNU Radio finds is part of this installation. */
  private boolean checkFoundHere(String part, String found, Path expected) throws IOException {
    Path built = prefix.resolve("env.sh");
    Path script = Files.exists(built) ? built : prefix.resolve("share/phasetrack/env.sh");
    String source = "In the shell that starts GNU Radio, run: . '" + script + "'";
    if (found == null) {
      fault(part, "GNU Radio finds none", Files.exists(script) ? source : REINSTALL);
    } else if (!belongs(Path.of(found).toRealPath(), expected)) {
      fault(
          part,
          "GNU Radio finds another installation's, in " + found,
          Files.exists(script) ? source : REMOVE);
    } else {
      report("ok", part, found);
      return true;
    }
    return false;
  }

  private static boolean belongs(Path found, Path expected) {
    return found.startsWith(expected) && !found.startsWith(expected.resolve("local"));
  }

  private void fault(String part, String finding, String cure) {
    faults++;
    report("FAULT", part, finding);
    advise(cure);
  }

  private void advise(String cure) {
    report("", "", "Cure: " + cure);
  }

  private void report(String verdict, String part, String finding) {
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%-6s%-16s%s%n", verdict, part, finding);
    out.flush();
  }
}
