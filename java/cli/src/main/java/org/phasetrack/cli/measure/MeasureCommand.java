package org.phasetrack.cli.measure;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.phasetrack.cli.common.Headings;
import org.phasetrack.cli.common.InputOptions;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.cli.common.SettingOptions;
import org.phasetrack.cli.common.StandardOutput;
import org.phasetrack.cli.lines.LineOptions;
import org.phasetrack.cli.products.ProductOptions;
import org.phasetrack.core.SettingException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code phasetrack measure}. */
@Command(
    name = "measure",
    description = "Finds and measures every line in whole recordings.",
    modelTransformer = SettingOptions.OfMeasurement.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phasetrack measure band.wav --plot band.png",
      "  phasetrack measure band.wav --carrier 2 --every 1s -o two.csv --plot two.png",
      "  phasetrack measure pass.sigmf --guide doppler.txt --carrier 1 --integrate 10s -o pass.tdm",
      "  phasetrack measure *.flac -o '{name}.csv' --plot '{name}.png'"
    })
public final class MeasureCommand implements Callable<Integer> {
  /** This only catches a slip of the keyboard. */
  private static final int MOST_THREADS = 1024;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = InputOptions.FILE_HELP)
  private List<Path> files;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Writes the tracks as "
              + ProductOptions.FORMATS
              + "; - is CSV on standard output. For several"
              + " recordings, give a folder, or a pattern in which {name} is each one's name.")
  private String output;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Draws the tracks as .png or .svg, or a page for a single --carrier. It takes a folder or"
              + " {name} too.")
  private String plot;

  @Option(
      names = "--every",
      paramLabel = "N",
      description =
          "Writes one row in N samples, or in a time like 0.1s. Default: to suit the quickest line")
  private String every;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      description = "The columns to write, with commas between. Default: all")
  private String columns;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private ProductOptions products;
  @Mixin private LineOptions lines;

  @Override
  public Integer call() {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new SettingException("--threads must be from 1 to " + MOST_THREADS + ".");
    }
    if (output == null && (columns != null || every != null)) {
      throw new SettingException(
          (columns != null ? "--columns" : "--every")
              + " needs somewhere to write rows. Add -o FILE, or -o - for standard output.");
    }
    if (files.stream().filter(InputOptions::isStandardInput).count() > 1) {
      throw new SettingException("Standard input can be read only once. Give - once.");
    }
    // A wrong list is refused once, and not for each file.
    lines.choice();
    Request request =
        new Request(
            spec,
            files,
            lines,
            products,
            every,
            columns == null ? null : Headings.parse(columns),
            new Names("-o", output, "csv", files),
            new Names("--plot", plot, "png", files));
    boolean rowsOut = output != null && StandardOutput.isNamedBy(Path.of(output));
    PrintWriter err = spec.commandLine().getErr();
    // A progress bar would be in the way of rows on the terminal.
    return new Batch(request, threads)
        .run(
            rowsOut ? err : spec.commandLine().getOut(), err, !(rowsOut && Progress.isTerminal(1)));
  }
}
