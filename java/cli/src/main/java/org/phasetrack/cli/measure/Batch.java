package org.phasetrack.cli.measure;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.DoubleConsumer;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.cli.common.StandardOutput;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.read.Recording;
import picocli.CommandLine.ExitCode;

/**
 * Runs a {@link Job} for each file, and prints their reports in the order of the files.
 *
 * <p>All jobs share one pool of workers. A long recording keeps them busy by itself and needs the
 * memory, so it runs alone. Short ones run side by side.
 */
final class Batch {
  /** At most so many short recordings are in memory at once. It is a choice. */
  private static final int MOST_AT_ONCE = 4;

  /** A recording of up to so many samples is short. */
  private static final long SHORT = 1 << 21;

  private final Request request;
  private final int threads;
  private final Semaphore room = new Semaphore(MOST_AT_ONCE, true);

  Batch(Request request, int threads) {
    this.request = request;
    this.threads = threads;
  }

  /** Returns the exit status: a lone file's own, or a failure if any of several failed. */
  int run(PrintWriter out, PrintWriter err, boolean showProgress) {
    List<Path> files = request.files();
    ExecutorService workers = Executors.newFixedThreadPool(threads);
    ExecutorService jobs = Executors.newFixedThreadPool(Math.min(threads, MOST_AT_ONCE));
    int failures = 0;
    int status = ExitCode.OK;
    try (Progress progress =
        new Progress("Measuring", showProgress ? Progress.STEPS * (long) files.size() : 0)) {
      List<CompletableFuture<Report>> reports =
          files.stream()
              .map(file -> CompletableFuture.supplyAsync(() -> run(file, workers, progress), jobs))
              .toList();
      for (CompletableFuture<Report> future : reports) {
        Report report = future.join();
        progress.interject(() -> report.print(out, err));
        failures += report.status() == ExitCode.OK ? 0 : 1;
        status = report.status();
      }
    } finally {
      jobs.shutdown();
      workers.shutdown();
    }
    if (files.size() == 1 || failures == 0) {
      return status;
    }
    err.println("phasetrack: " + failures + " of " + files.size() + " recordings failed.");
    return ExitCode.SOFTWARE;
  }

  private Report run(Path file, ExecutorService workers, Progress progress) {
    Report report = new Report(request.files().size() == 1 ? "" : file.toString());
    DoubleConsumer shares = progress.ofShares();
    Job job = new Job(request, file, workers, report);
    try (Recording recording = job.open()) {
      boolean isShort = recording.length() >= 0 && recording.length() <= SHORT;
      int places = isShort ? 1 : MOST_AT_ONCE;
      room.acquireUninterruptibly(places);
      try {
        job.run(recording, shares);
      } finally {
        room.release(places);
      }
    } catch (StandardOutput.Closed closed) {
      if (request.plots().of(file) != null) {
        report.fail(closed.getMessage() + " There is no plot.", ExitCode.SOFTWARE);
      }
    } catch (SettingException wrong) {
      report.fail(wrong.getMessage(), ExitCode.USAGE);
    } catch (IOException failure) {
      report.fail(failure.getMessage(), ExitCode.SOFTWARE);
    } catch (UncheckedIOException failure) {
      report.fail(failure.getCause().getMessage(), ExitCode.SOFTWARE);
    } catch (OutOfMemoryError exhausted) {
      report.fail(
          "Out of memory. Give fewer --threads or a shorter --duration, or set"
              + " PHASETRACK_JAVA_OPTIONS=-Xmx4g.",
          ExitCode.SOFTWARE);
    } catch (RuntimeException fault) {
      // Even a fault of our own must not cost the other files their results.
      StackTraceElement[] trace = fault.getStackTrace();
      report.fail(
          "This is a fault in phasetrack. Please report it: "
              + fault
              + (trace.length == 0 ? "" : " at " + trace[0]),
          ExitCode.SOFTWARE);
    }
    shares.accept(1);
    return report;
  }
}
