package org.phasetrack.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar on standard error if that is a terminal, and nothing otherwise. Thread-safe. */
final class Progress implements AutoCloseable {
  private static final int WIDTH = 79;
  private static final int REFRESH_MILLISECONDS = 200;

  private final ProgressBar bar;

  /** Starts a bar of {@code total} steps; negative if that is unknown. */
  Progress(String task, long total) {
    bar =
        isTerminal(2)
            ? new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total < 0 ? -1 : total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REFRESH_MILLISECONDS)
                .setConsumer(new ConsoleProgressBarConsumer(System.err, WIDTH))
                .clearDisplayOnFinish()
                .build()
            : null;
  }

  /** Returns whether a standard stream (0, 1 or 2) is a terminal. */
  static boolean isTerminal(int descriptor) {
    try {
      // System.console() speaks only for standard input and output together.
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException noProcFolder) {
      return false;
    }
  }

  void advance(long steps) {
    if (bar != null) {
      bar.stepBy(steps);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
