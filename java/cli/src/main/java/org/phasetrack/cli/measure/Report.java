package org.phasetrack.cli.measure;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.ExitCode;

/** What there is to say of one file, held until the files before it have had their turn. */
final class Report {
  /** Empty if there is only one file, whose name need not be repeated. */
  private final String name;

  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private List<String> table = List.of();
  private String failure;
  private int status = ExitCode.OK;

  Report(String name) {
    // A control character in a file's name must not reach the terminal.
    this.name = name.replaceAll("\\p{Cc}", "?");
  }

  void note(String text) {
    notes.add(text);
  }

  void warn(String text) {
    warnings.add(text);
  }

  void table(List<String> lines) {
    table = lines;
  }

  void fail(String text, int exitStatus) {
    failure = text;
    status = exitStatus;
  }

  int status() {
    return status;
  }

  /** Prints the table to one writer, and everything else to the other. */
  void print(PrintWriter out, PrintWriter err) {
    String prefix = name.isEmpty() ? "" : name + ": ";
    if (!name.isEmpty() && failure == null) {
      out.println(name + ":");
      out.flush();
    }
    if (failure == null) {
      notes.forEach(err::println);
    }
    warnings.forEach(text -> err.println("phasetrack: warning: " + prefix + text));
    if (failure != null) {
      err.println("phasetrack: " + prefix + failure);
    }
    err.flush();
    if (failure == null) {
      table.forEach(out::println);
      out.print(name.isEmpty() ? "" : System.lineSeparator());
      out.flush();
    }
  }
}
