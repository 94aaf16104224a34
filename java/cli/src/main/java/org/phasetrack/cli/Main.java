package org.phasetrack.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.phasetrack.core.SettingException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code phasetrack} command. Exit status: 0 done, 1 failed, 2 wrong usage. */
@Command(
    name = "phasetrack",
    description = "Tracks the instantaneous phase and frequency of a radio signal.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {DoctorCommand.class})
public final class Main {
  private Main() {}

  /** Runs the command and exits with its status. */
  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setExecutionExceptionHandler(Main::report);
  }

  private static int report(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    Exception cause = failure instanceof UncheckedIOException io ? io.getCause() : failure;
    if (!(cause instanceof SettingException || cause instanceof IOException)) {
      throw failure;
    }
    command.getErr().println("phasetrack: " + cause.getMessage());
    return cause instanceof SettingException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }
}
