package org.phasetrack.cli.design;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.phasetrack.cli.common.Results;
import org.phasetrack.cli.common.SettingOptions;
import org.phasetrack.core.Basis;
import org.phasetrack.core.Design;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Quantity;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code phasetrack design}. */
@Command(
    name = "design",
    description = "Describes, plots and exports a filter, or recommends one for a signal.",
    modelTransformer = SettingOptions.All.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  phasetrack design --sample-rate 48k --bandwidth 50 --cn0 45 --plot filter.png",
      "  phasetrack design --recommend --sample-rate 48k --cn0 40 --rate 300",
      "  phasetrack design --timescale 64 --json"
    })
public final class DesignCommand implements Callable<Integer> {
  private static final double DEFAULT_SNR = 10;
  private static final double MOST_DECIBELS = 300;
  private static final double LARGEST = 1e30;

  @Spec private CommandSpec spec;

  @Option(names = "--json", description = "Prints the design, with its coefficients, as JSON.")
  private boolean json;

  @Mixin private DesignFiles files;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "Signal power over the noise power in the whole sample band. Default: 10")
  private String snr;

  @Option(
      names = "--cn0",
      paramLabel = "DB_HZ",
      description = "Carrier-to-noise density, in place of --snr.")
  private String density;

  @Option(names = "--rate", paramLabel = "HZ/S", description = "The steepest sweep. Default: 0")
  private String rate = "0";

  @Option(
      names = "--acceleration",
      paramLabel = "HZ/S^2",
      description = "The fastest change of sweep. Default: 0")
  private String acceleration = "0";

  @Option(
      names = "--recommend",
      description = "Chooses the bandwidth for the signal, and for any of the next three.")
  private boolean recommend;

  @Option(
      names = "--frequency-error",
      paramLabel = "HZ",
      description = "The most rms error wanted.")
  private String frequencyError;

  @Option(names = "--phase-error", paramLabel = "RAD", description = "The most rms error wanted.")
  private String phaseError;

  @Option(names = "--max-delay", paramLabel = "SECONDS", description = "The most delay wanted.")
  private String maxDelay;

  @Option(
      names = "--noise-gain",
      paramLabel = "GAIN",
      description = "Solves for the bandwidth with this noise gain.")
  private String noiseGain;

  @Option(
      names = "--differences",
      paramLabel = "N",
      description =
          "Differences after the filter, 0 to 4, for --noise-gain, --taps and --sos. Default: 0")
  private int differences;

  @Override
  public Integer call() throws IOException {
    Map<String, String> given = SettingOptions.given(spec);
    checkUsage(given);
    // The timescale is the shortest, so that this passes whenever the sample rate is sound.
    double sampleRate =
        Settings.builder()
            .timescale(4)
            .set("sample_rate", given.getOrDefault("sample_rate", ""))
            .build()
            .sampleRate();
    RadioLink link = link(sampleRate);
    Optional<Settings> chosen =
        recommend
            ? recommend(new Advisor(given, sampleRate, link))
            : Optional.of(noiseGain == null ? Settings.parse(given) : solve(given));
    if (chosen.isEmpty()) {
      return ExitCode.SOFTWARE;
    }
    Settings settings = runnable(chosen.get());
    DescribedFilter filter = DescribedFilter.of(settings);
    List<String> warnings = files.warnings(filter, json);
    String text =
        json
            ? DesignJson.of(settings, filter, link, warnings)
            : new DesignReport(settings, filter, link).toString();
    files.write(filter, differences);
    warnings.forEach(warning -> Results.warn(spec, warning));
    if (!files.usesStandardOutput()) {
      Results.print(spec, text);
    }
    return ExitCode.OK;
  }

  private void checkUsage(Map<String, String> given) {
    boolean sized = given.containsKey("bandwidth") || given.containsKey("timescale");
    boolean hasRate = !given.getOrDefault("sample_rate", "").isBlank();
    boolean wants = frequencyError != null || phaseError != null || maxDelay != null;
    require(
        (sized ? 1 : 0) + (recommend ? 1 : 0) + (noiseGain == null ? 0 : 1) == 1,
        "Give exactly one of --bandwidth, --timescale, --recommend and --noise-gain.");
    require(snr == null || density == null, "Give --snr or --cn0, not both.");
    require(density == null || hasRate, "--cn0 needs --sample-rate.");
    require(
        recommend || !wants, "--frequency-error, --phase-error and --max-delay need --recommend.");
    require(
        !recommend || (hasRate && (snr != null || density != null)),
        "--recommend needs --sample-rate, and --cn0 or --snr.");
    require(
        !recommend || wants || number("rate", rate, "Hz/s", -LARGEST, LARGEST) != 0,
        "--recommend needs the steepest sweep (--rate), or what you want of the track:"
            + " --frequency-error, --phase-error or --max-delay.");
    require(
        differences >= 0 && differences <= 4,
        "differences is " + differences + ", but must be from 0 to 4.");
    require(!json || !files.usesStandardOutput(), "--json needs standard output to itself.");
    Results.requireDistinct(files.paths());
  }

  /** A filter that auto cannot run is still worth describing, if the user named no method. */
  private static Settings runnable(Settings settings) {
    boolean onePole = settings.basis() != Basis.FIR && settings.poles() == 1;
    return onePole && !settings.toMap().containsKey("method")
        ? settings.with("method", "paper")
        : settings;
  }

  private RadioLink link(double sampleRate) {
    double decibels =
        snr == null ? DEFAULT_SNR : number("snr", snr, "dB", -MOST_DECIBELS, MOST_DECIBELS);
    if (density != null) {
      decibels =
          number("cn0", density, "dB-Hz", -MOST_DECIBELS / 2, MOST_DECIBELS)
              - 10 * Math.log10(sampleRate);
    }
    return new RadioLink(
        decibels,
        number("rate", rate, "Hz/s", -LARGEST, LARGEST),
        number("acceleration", acceleration, "Hz/s^2", -LARGEST, LARGEST));
  }

  private Optional<Settings> recommend(Advisor advisor) {
    if (phaseError != null) {
      advisor.wantError(0, number("phase_error", phaseError, "rad", 0, LARGEST));
    }
    if (frequencyError != null) {
      advisor.wantError(1, number("frequency_error", frequencyError, "Hz", 0, LARGEST));
    }
    if (maxDelay != null) {
      advisor.wantDelay(number("max_delay", maxDelay, "s", 0, LARGEST));
    }
    Optional<Settings> settings = advisor.recommend();
    if (settings.isEmpty()) {
      PrintWriter err = spec.commandLine().getErr();
      err.println("phasetrack: No bandwidth will do, with the other settings as they are.");
      advisor.reasons().forEach(reason -> err.println("  " + reason));
    }
    return settings;
  }

  private Settings solve(Map<String, String> given) {
    double gain = Quantity.parse("noise_gain", noiseGain, "");
    Map<String, String> values = new HashMap<>(given);
    // These are checked against the bandwidth, which is not known yet.
    values.keySet().removeAll(List.of("span", "max_rate"));
    values.put("timescale", "65536");
    double timescale = Design.timescaleFor(Settings.parse(values), differences, gain);
    values.putAll(given);
    values.put("timescale", Quantity.format(timescale));
    return Settings.parse(values);
  }

  private static double number(String name, String text, String unit, double least, double most) {
    double value = Quantity.parse(name, text, unit);
    require(
        value >= least && value <= most,
        "%s is %s, but must be from %s to %s %s."
            .formatted(
                name, Quantity.quote(text), Quantity.format(least), Quantity.format(most), unit));
    return value;
  }

  private static void require(boolean allowed, String rule) {
    if (!allowed) {
      throw new SettingException(rule);
    }
  }
}
