package org.phasetrack.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;

/**
 * One of the paper's experiments: a signal type, a system configuration and a table of filters.
 *
 * @param configuration 1 differences before the filter, 2 after it, and 3 estimates phase
 */
public record Scenario(int type, int configuration, int table, Variant variant) {
  /** How much higher the paper's SNR reads than the usual one, in dB. */
  static final double PAPER_SNR_OFFSET = 10 * Math.log10(2);

  /** At this sample rate, frequencies in Hz are the paper's radians per sample. */
  private static final double SAMPLE_RATE = 2 * Math.PI;

  /** A departure from the method of the paper's section 6. */
  public enum Variant {
    NONE(""),
    HIGH_SNR("at very high SNR"),
    UNIFORM_NOISE("in uniform noise"),
    ANGLE_NOISE("in angle noise"),
    HALF_TIMESCALE("at half the timescale"),
    COMPLEX_DOMAIN("filtering the complex product"),
    UNWRAP_WITH_ESTIMATOR("unwrapping with the estimator"),
    LATE_COUNT("counted from sample 250"),
    FASTER_TONE("at 0.05 cycles per sample"),
    NYQUIST_TONE("at 0.5 cycles per sample"),
    DOWN_SWEEP("sweeping down from 0.3 to 0.05 cycles per sample");

    private final String words;

    Variant(String words) {
      this.words = words;
    }
  }

  /**
   * Returns the settings that make a tracker the paper's, in a system configuration.
   *
   * @throws SettingException unless it is 1, 2 or 3
   */
  public static Map<String, String> settings(int configuration) {
    if (configuration < 1 || configuration > 3) {
      throw new SettingException("configuration is " + configuration + ", but must be 1, 2 or 3.");
    }
    return Map.of("method", "paper", "pre_differences", configuration == 1 ? "1" : "0");
  }

  /** Returns the derivative of phase that a system configuration estimates. */
  public static int order(int configuration) {
    return configuration == 3 ? 0 : 1;
  }

  /** Describes the experiment in a line. */
  public String title() {
    return "Signal %s, configuration %s, Table %s".formatted(type, configuration, table)
        + (variant == Variant.NONE ? "" : ", " + variant.words);
  }

  /** Returns the study, in radians and samples. Its last filter is in auto. */
  public Study study() {
    List<Filter> filters = new ArrayList<>();
    for (Filter filter : PaperFilters.table(table)) {
      filters.add(new Filter(filter.name(), scaled(filter).with(paperSettings())));
    }

    int window = Study.windowLike(filters.get(0).settings());
    filters.add(auto());
    Noise noise =
        switch (variant) {
          case UNIFORM_NOISE -> Noise.UNIFORM;
          case ANGLE_NOISE -> Noise.ANGLE;
          default -> Noise.GAUSSIAN;
        };
    List<Double> snrs =
        IntStream.rangeClosed(0, 20)
            .mapToObj(i -> (variant == Variant.HIGH_SNR ? 20 + 4 * i : i) - PAPER_SNR_OFFSET)
            .toList();
    int late = Signal.PAPER_LENGTH / 4;
    int skip = variant == Variant.LATE_COUNT ? late : late / 2;
    return new Study(signal(), noise, filters, order(configuration), snrs, skip, late, window);
  }

  /** Returns the signal. */
  public Signal signal() {
    return switch (variant) {
      case FASTER_TONE -> linear(0.05, 0.05);
      case NYQUIST_TONE -> linear(0.5, 0.5);
      case DOWN_SWEEP -> linear(0.3, 0.05);
      default -> Signal.ofType(type, SAMPLE_RATE, Signal.PAPER_LENGTH);
    };
  }

  /** Auto runs one of the table's filters, but for signal 3 it needs the signal's own degree. */
  private Filter auto() {
    if (type == 3) {
      Settings.Builder cubic = Settings.builder().sampleRate(SAMPLE_RATE).timescale(80).degree(3);
      cubic.maxRate(0.004 * SAMPLE_RATE * SAMPLE_RATE).beyondNyquist(true);
      return new Filter("auto degree 3", cubic.build());
    }
    String name = List.of("F1", "H2", "D3", "F4", "G5").get(table - 1);
    return new Filter(name + " auto", scaled(PaperFilters.named(name).orElseThrow()));
  }

  private static Signal linear(double from, double to) {
    double first = from * SAMPLE_RATE;
    double last = to * SAMPLE_RATE;
    return new Signal(SAMPLE_RATE, Signal.PAPER_LENGTH, first, (first + last) / 2, last);
  }

  private Settings scaled(Filter filter) {
    double timescale = filter.settings().timescale() / (variant == Variant.HALF_TIMESCALE ? 2 : 1);
    return filter
        .settings()
        .with(
            Map.of(
                "timescale",
                String.valueOf(timescale),
                "sample_rate",
                String.valueOf(SAMPLE_RATE)));
  }

  private Map<String, String> paperSettings() {
    Map<String, String> values = new HashMap<>(settings(configuration));
    if (variant == Variant.COMPLEX_DOMAIN) {
      values.put("domain", "complex");
    } else if (variant == Variant.UNWRAP_WITH_ESTIMATOR) {
      values.put("unwrap_with", "estimator");
    }
    return values;
  }
}
