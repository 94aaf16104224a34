package org.phasetrack.benchmarks;

import java.util.Collection;
import java.util.Locale;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Runs the benchmarks that need Java alone, and prints Markdown. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws RunnerException {
    Runner runner =
        new Runner(
            new OptionsBuilder().verbosity(VerboseMode.SILENT).shouldFailOnError(true).build());
    Collection<RunResult> results = runner.run();
    System.out.println("| Java alone (JMH) | Median | Spread |\n| --- | --: | --: |");
    for (RunResult result : results) {
      Statistics rates = result.getPrimaryResult().getStatistics();
      double median = rates.getPercentile(50);
      System.out.printf(
          Locale.ROOT,
          "| %s, timescale %s | %.0f MS/s | +/-%.0f%% |%n",
          result.getParams().getParam("method"),
          result.getParams().getParam("timescale"),
          median,
          50 * (rates.getPercentile(75) - rates.getPercentile(25)) / median);
    }
    System.out.println();
    System.exit(LongRun.print() ? 0 : 1);
  }
}
