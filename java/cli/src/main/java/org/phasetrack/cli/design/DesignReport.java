package org.phasetrack.cli.design;

import static org.phasetrack.cli.common.Digits.brief;
import static org.phasetrack.cli.common.Digits.unit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.Responses;
import org.phasetrack.core.Basis;
import org.phasetrack.core.Design;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.analysis.FilterTraits;

/** A design in words: in hertz and seconds if there is a sample rate, and otherwise in samples. */
final class DesignReport {
  /** The outputs that have an error, by their derivative of phase. */
  static final List<Output> ORDERS = List.of(Output.PHASE, Output.FREQUENCY, Output.RATE);

  private final Settings settings;
  private final StringBuilder text = new StringBuilder();

  DesignReport(Settings settings, DescribedFilter filter, RadioLink link) {
    this.settings = settings;
    row("Settings", options(settings));
    describeFilter(filter);
    describeErrors(link);
  }

  /** Returns a tracker for the settings, at one sample a second if they have no rate. */
  static Tracker tracker(Settings settings) {
    return new Tracker(settings.with("sample_rate", String.valueOf(settings.sampleRate())));
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private void describeFilter(DescribedFilter filter) {
    Design design = filter.design();
    double step = filter.inputSamples(1);
    FilterTraits traits = FilterTraits.of(design);
    boolean fir = settings.basis() == Basis.FIR;
    row(
        "Filter",
        String.format(
            "%s, %s, degree %s",
            settings.basis().name().toLowerCase(Locale.ROOT),
            fir ? brief(design.timescale()) + " taps" : settings.poles() + " poles",
            settings.degree()));
    row("Bandwidth", frequency(1 / settings.timescale()));
    row("3 dB bandwidth", frequency(traits.halfPowerBandwidth() / step));
    row("Noise bandwidth", frequency(traits.noiseBandwidth() / step) + ", one-sided");
    row("Timescale", time(settings.timescale()));
    row("Filter's delay", time(design.delay() * step));
    row(
        "Stationary delays",
        list(Responses.map(design.delayCandidates(), filter::inputSamples)) + " samples");
    row("Settling time", time(traits.settlingTime() * step) + ", to 1% of a step");
    row(
        "Phase linearity",
        "within " + brief(Math.toDegrees(traits.phaseDeviation())) + " degrees over the passband");
    String where = step == 1 ? "" : ", at 1/" + filter.decimation() + " of the sample rate";
    row("Noise gain", list(Responses.noiseGains(design)) + " after 0 to 4 differences" + where);
  }

  private void describeErrors(RadioLink link) {
    text.append("\nThe track at an SNR of ").append(brief(link.snr())).append(" dB");
    if (settings.hasSampleRate()) {
      double density = link.snr() + 10 * Math.log10(settings.sampleRate());
      text.append(" (C/N0 ").append(brief(density)).append(" dB-Hz)");
    }
    text.append(", sweeping at ").append(amount(link.rate(), 2));
    text.append(link.acceleration() == 0 ? "" : " and " + amount(link.acceleration(), 3))
        .append(":\n");
    String columns = "%-11s%-28s%-28s%s\n";
    text.append(columns.formatted("", "Noise, rms", "Bias", "Delay"));
    ErrorBudget budget = new ErrorBudget(settings);
    Tracker tracker = tracker(settings);
    for (int order = settings.preDifferences(); order < ORDERS.size(); order++) {
      text.append(
          columns.formatted(
              ORDERS.get(order).key(),
              amount(budget.noise(order, link.snr()), order),
              amount(budget.bias(order, link.rate(), link.acceleration()), order),
              time(tracker.delay(ORDERS.get(order)))));
    }
    if (!link.isHeldBy(budget)) {
      text.append(
          "This signal may be too weak or too fast to hold, and the errors then much larger.\n");
    }
    text.append("SNR is signal power over the noise power in the whole sample band.\n");
  }

  private void row(String name, String value) {
    text.append("%-19s%s\n".formatted(name, value));
  }

  private String amount(double value, int order) {
    return brief(value) + " " + unit(order, settings.hasSampleRate());
  }

  private String frequency(double cyclesPerSample) {
    return amount(cyclesPerSample * settings.sampleRate(), 1);
  }

  private String time(double samples) {
    String count = brief(samples) + " samples";
    return settings.hasSampleRate()
        ? brief(samples / settings.sampleRate()) + " s (" + count + ")"
        : count;
  }

  private static String list(double[] values) {
    return Arrays.stream(values).mapToObj(Digits::brief).collect(Collectors.joining(", "));
  }

  /** Returns the settings as options that can be pasted into a shell. */
  static String options(Settings settings) {
    StringBuilder line = new StringBuilder();
    settings
        .toMap()
        .forEach(
            (key, value) -> {
              String spaced = value.replaceAll("\\s+", " ");
              line.append(" --").append(key.replace('_', '-')).append(' ');
              line.append(spaced.contains(" ") ? "'" + spaced + "'" : spaced);
            });
    return line.substring(1);
  }
}
