package org.phasetrack.cli.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.simulation.Filter;
import org.phasetrack.simulation.Noise;
import org.phasetrack.simulation.PaperFilters;
import org.phasetrack.simulation.Scenario;
import org.phasetrack.simulation.Signal;
import org.phasetrack.simulation.Study;
import picocli.CommandLine.Option;

/** The options of {@code phasetrack simulate} that say what to study. */
final class StudyOptions {
  private static final int MAX_SNRS = 1000;
  private static final double TIMESCALES_IN_RUN = 15.625;
  private static final Settings DEFAULT_FILTER = Settings.builder().timescale(64).build();

  @Option(
      names = "--signal",
      paramLabel = "SIGNAL",
      description =
          "The paper's 1 (tone), 2 (linear sweep) or 3 (quadratic sweep), or the frequencies at the"
              + " start, middle and end, like 0/500/1k. Default: 1")
  private String signal = "1";

  @Option(
      names = "--filter",
      paramLabel = "FILTER",
      description =
          "Adds a curve: settings like timescale=32,degree=1, a filter of the paper like H2, or a"
              + " whole table like table2. Settings may follow those: H2,method=auto. Repeat it.")
  private List<String> filters = new ArrayList<>();

  @Option(
      names = "--configuration",
      paramLabel = "N",
      description =
          "The paper's method: 1 differences before the filter, 2 after it, 3 gives phase.")
  private Integer configuration;

  @Option(
      names = "--order",
      paramLabel = "N",
      description = "The derivative to judge: 0 phase, 1 frequency, 2 rate, up to 4. Default: 1")
  private Integer order;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description =
          "Signal power over the noise power in the whole sample band: one value, FROM:TO or"
              + " FROM:TO:STEP. The paper's SNR reads 3.01 dB higher. Default: -3:17")
  private String snr = "-3:17";

  @Option(
      names = "--noise",
      paramLabel = "KIND",
      description = "gaussian, uniform or angle. Default: gaussian")
  private String noise = "gaussian";

  @Option(
      names = "--samples",
      converter = WholeNumber.class,
      paramLabel = "N",
      description = "In each run. Default: 1000 for each 64 of the longest timescale")
  private Integer samples;

  @Option(
      names = "--skip",
      converter = WholeNumber.class,
      paramLabel = "N",
      description =
          "Samples not counted at the start of a run. Default: an eighth, or a quarter for auto")
  private Integer skip;

  @Option(
      names = "--window",
      converter = WholeNumber.class,
      paramLabel = "N",
      description =
          "The samples that the Cramer-Rao bound may use. Default: as many as the first filter's"
              + " delay allows")
  private Integer window;

  /** Builds the study. The settings given as options apply to every filter. */
  Study study(Map<String, String> given) {
    Map<String, String> shared = new HashMap<>();
    if (configuration != null) {
      shared.putAll(Scenario.settings(configuration));
    }
    shared.putAll(given);
    if (shared.getOrDefault("sample_rate", "").isBlank()) {
      shared.put("sample_rate", "1");
    }
    Map<String, Filter> byName = new LinkedHashMap<>();
    for (String text : filters) {
      read(text, shared).forEach(filter -> byName.put(filter.name(), filter));
    }
    List<Filter> all =
        filters.isEmpty()
            ? List.of(new Filter("tracker", DEFAULT_FILTER.with(shared)))
            : List.copyOf(byName.values());
    Settings first = all.get(0).settings();
    double longest = all.stream().mapToDouble(f -> f.settings().timescale()).max().orElseThrow();
    int length =
        samples != null
            ? samples
            : (int) Math.max(Signal.PAPER_LENGTH, TIMESCALES_IN_RUN * longest);
    return new Study(
        signal(first.sampleRate(), length),
        noise(),
        all,
        order != null ? order : configuration != null ? Scenario.order(configuration) : 1,
        snrs(),
        skip != null ? skip : length / 8,
        skip != null ? skip : length / 4,
        window != null ? window : Study.windowLike(first));
  }

  /** Returns a line for the head of a plot. */
  String title() {
    return "Signal "
        + signal
        + (configuration == null ? "" : ", configuration " + configuration)
        + ", "
        + noise
        + " noise";
  }

  /** A name holds only a filter of the paper and settings that passed, so CSV need not quote it. */
  private static List<Filter> read(String text, Map<String, String> shared) {
    List<String> parts = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    boolean named = !parts.get(0).contains("=");
    Map<String, String> own = new LinkedHashMap<>();
    StringBuilder words = new StringBuilder();
    for (String part : parts.subList(named ? 1 : 0, parts.size())) {
      String[] pair = part.split("\\s*=\\s*", 2);
      if (pair.length < 2) {
        throw refuse(text);
      }
      String key = pair[0].replace('-', '_');
      own.put(key, pair[1]);
      words.append(' ').append(key).append('=').append(pair[1].replaceAll("\\s+", " "));
    }
    Map<String, String> changes = new HashMap<>(shared);
    if (own.containsKey("bandwidth") || own.containsKey("timescale")) {
      changes.keySet().removeAll(List.of("bandwidth", "timescale"));
    }
    changes.putAll(own);
    List<Filter> bases =
        named
            ? ofPaper(parts.get(0)).orElseThrow(() -> refuse(text))
            : List.of(new Filter("", DEFAULT_FILTER));
    return bases.stream()
        .map(base -> new Filter((base.name() + words).strip(), base.settings().with(changes)))
        .toList();
  }

  private static Optional<List<Filter>> ofPaper(String name) {
    return name.matches("(?i)table[1-5]")
        ? Optional.of(PaperFilters.table(name.charAt(name.length() - 1) - '0'))
        : PaperFilters.named(name).map(List::of);
  }

  private static SettingException refuse(String filter) {
    return new SettingException(
        "filter is "
            + Quantity.quote(filter)
            + ", but must be settings like timescale=32,degree=1, a filter of the paper (A1 to G5),"
            + " or table1 to table5.");
  }

  private Signal signal(double sampleRate, int length) {
    if (signal.matches("[1-3]")) {
      return Signal.ofType(Integer.parseInt(signal), sampleRate, length);
    }
    double[] hertz = numbers("signal", signal, "/", "Hz");
    if (hertz.length != 3) {
      throw new SettingException(
          "signal is "
              + Quantity.quote(signal)
              + ", but must be 1, 2, 3, or three frequencies like 0/500/1k.");
    }
    return new Signal(sampleRate, length, hertz[0], hertz[1], hertz[2]);
  }

  private Noise noise() {
    try {
      return Noise.valueOf(noise.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException unknown) {
      throw new SettingException(
          "noise is " + Quantity.quote(noise) + ", but must be gaussian, uniform or angle.");
    }
  }

  private List<Double> snrs() {
    double[] range = numbers("snr", snr, ":", "dB");
    double step = range.length > 2 ? range[2] : 1;
    double steps = range.length > 1 ? (range[1] - range[0]) / step + 1e-9 : 0;
    if (range.length > 3 || !(step > 0 && steps >= 0 && steps < MAX_SNRS)) {
      throw new SettingException(
          "snr is "
              + Quantity.quote(snr)
              + ", but must be one value, or rise as FROM:TO:STEP through at most "
              + MAX_SNRS
              + ".");
    }
    return IntStream.rangeClosed(0, (int) steps).mapToObj(i -> range[0] + i * step).toList();
  }

  private static double[] numbers(String name, String text, String separator, String unit) {
    return Arrays.stream(text.split(separator, -1))
        .mapToDouble(part -> Quantity.parse(name, part, unit))
        .toArray();
  }
}
