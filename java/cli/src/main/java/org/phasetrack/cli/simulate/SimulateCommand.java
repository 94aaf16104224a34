package org.phasetrack.cli.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.OutputFile;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.cli.common.Results;
import org.phasetrack.cli.common.SettingOptions;
import org.phasetrack.cli.common.StandardOutput;
import org.phasetrack.cli.plot.Figure;
import org.phasetrack.core.SettingException;
import org.phasetrack.simulation.MonteCarlo;
import org.phasetrack.simulation.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phasetrack simulate}. */
@Command(
    name = "simulate",
    description = "Measures the tracker's error over a range of SNR, or reproduces the paper.",
    modelTransformer = SettingOptions.All.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phasetrack simulate --signal 2 --configuration 2 --filter table2 --plot v.png",
      "  phasetrack simulate --sample-rate 8k --bandwidth 50 --signal 1k/900/800",
      "  phasetrack simulate --paper study"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final List<String> WITH_PAPER =
      List.of("--paper", "--runs", "--seed", "--threads");

  @Spec private CommandSpec spec;

  @Option(
      names = "--paper",
      paramLabel = "DIR",
      description = "Regenerates the paper's tables and figures as DIR/index.html.")
  private Path paper;

  @Mixin private StudyOptions options;

  @Option(
      names = "--runs",
      converter = WholeNumber.class,
      paramLabel = "N",
      description = "At each SNR. Default: 1000")
  private int runs = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "Fixes the noise. Default: 1")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "They do not change the results. Default: all cores")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Where the CSV goes. Default: standard output")
  private Path output;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draws simulated and analytic variance, as .png or .svg.")
  private Path plot;

  @Override
  public Integer call() throws IOException {
    MonteCarlo monteCarlo = new MonteCarlo(runs, seed, threads);
    if (paper == null) {
      simulate(monteCarlo);
      return ExitCode.OK;
    }
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
      if (!WITH_PAPER.contains(option.longestName())) {
        throw new SettingException(
            "--paper runs the paper's own studies, so leave out "
                + option.longestName()
                + ". It takes --runs, --seed and --threads.");
      }
    }
    Results.print(spec, new PaperPage(paper, monteCarlo).write() + "\n");
    return ExitCode.OK;
  }

  private void simulate(MonteCarlo monteCarlo) throws IOException {
    Results.requireDistinct(Stream.of(output, plot));
    Map<String, String> given = SettingOptions.given(spec);
    Study study = options.study(given);
    String unit = Digits.unit(study.order(), study.signal().sampleRate() != 1);
    try (OutputFile csv =
            output == null || StandardOutput.isNamedBy(output) ? null : new OutputFile(output);
        Figure figure = plot == null ? null : new Figure(plot)) {
      StudyResults results;
      try (Progress progress = new Progress("Simulating", study.size(runs))) {
        results = new StudyResults(study, monteCarlo.run(study, progress::advance), unit);
      }
      if (csv == null) {
        Results.print(spec, results.csv());
      } else {
        csv.write(results.csv().getBytes(UTF_8));
        csv.commit();
      }
      if (figure != null) {
        results.draw(figure, options.title() + ", " + runs + " runs");
      }
    }
  }
}
