package org.phasetrack.cli.common;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.ExitCode;

/** Ends the process with the command's own status, even when a signal is what ended the command. */
public final class Exit {
  private static final CompletableFuture<Integer> STATUS = new CompletableFuture<>();

  private Exit() {}

  public static void with(int status) {
    STATUS.complete(status);
    System.exit(status);
  }

  /**
   * Makes Ctrl-C and SIGTERM the normal way to end work that has no end of its own.
   *
   * @param stop makes the command finish
   * @param seconds how long it may take to, after which it has failed
   */
  public static void onSignal(Closeable stop, long seconds) {
    Runnable finish =
        () -> {
          try {
            stop.close();
          } catch (IOException failure) {
            STATUS.complete(ExitCode.SOFTWARE);
          }
          STATUS.completeOnTimeout(ExitCode.SOFTWARE, seconds, TimeUnit.SECONDS);
          Runtime.getRuntime().halt(STATUS.join());
        };
    Runtime.getRuntime().addShutdownHook(new Thread(finish));
  }
}
