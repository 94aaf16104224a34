package org.phasetrack.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar on standard error if that is a terminal, and nothing otherwise. Thread-safe. */
public final class Progress implements AutoCloseable {
  /** The steps of a job that reports the share that is done. */
  public static final int STEPS = 100;

  private static final int WIDTH = 79;
  private static final int REFRESH_MILLISECONDS = 200;

  private final ProgressBar bar;

  /** Starts a bar of {@code total} steps; negative if that is unknown, 0 for no bar. */
  public Progress(String task, long total) {
    bar =
        total != 0 && isTerminal(2)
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
  public static boolean isTerminal(int descriptor) {
    // System.console() speaks only for standard input and output together.
    return device(descriptor).matches("/dev/(pts/|tty).*");
  }

  /** Returns the path that a standard stream leads to, or something else if it has none. */
  static String device(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException noProcFolder) {
      return "";
    }
  }

  /** Shows a few words beside the bar. */
  public void note(Supplier<String> text) {
    if (bar != null) {
      bar.setExtraMessage(text.get());
    }
  }

  /** Wipes the bar and prints something in its place. The bar returns below. */
  public void interject(Runnable printing) {
    // The bar is drawn through the same stream, so holding its lock keeps the bar out.
    synchronized (System.err) {
      if (bar != null) {
        System.err.print("\r" + " ".repeat(WIDTH) + "\r");
      }
      printing.run();
    }
  }

  public void advance(long steps) {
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

  /**
   * Returns what moves the bar by {@link #STEPS} as one job's share grows. Any thread may call it.
   */
  public DoubleConsumer ofShares() {
    AtomicLong shown = new AtomicLong();
    return share -> {
      long steps = (long) (STEPS * share);
      advance(Math.max(0, steps - shown.getAndAccumulate(steps, Math::max)));
    };
  }
}
