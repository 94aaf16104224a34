package org.phasetrack.core;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.phasetrack.core.internal.design.Nyquist;
import org.phasetrack.core.internal.text.Quantity;

/** Every setting by name, with its default and help text. {@link Settings} holds their values. */
public enum Setting {
  SAMPLE_RATE("", "Samples per second of the input, in Hz."),
  BANDWIDTH(
      "",
      "How fast the track follows the signal, in Hz: about the one-sided noise bandwidth. Narrower"
          + " is quieter and later. auto, the default, chooses it from the signal."),
  TIMESCALE(
      "",
      "In place of bandwidth: sample rate over bandwidth, at least 4 (FIR: whole, up to 65536)."),
  DEGREE("2", "Highest degree of polynomial followed without bias, 0 to 4."),
  NOISE_ORDER("3", "Differentiators assumed in the noise, 0 to 4. Higher is smoother."),
  BASIS("bessel", "The filter family: bessel, fir or laguerre.", Basis.values()),
  POLES("5", "Size of an IIR basis, up to 10."),
  DELAY("optimal", "optimal, shortest, quietest, or samples (0: now; negative: predict)."),
  NYQUIST(
      "free",
      "The response at half the sample rate: free, flat (zero slope) or null.",
      Nyquist.values()),
  NOISE_AUTOCORRELATION(
      "", "The noise's autocorrelation at lags 0, 1, ..., between spaces. Replaces noise_order."),
  METHOD(
      "auto",
      "auto finds, holds and regains the signal. paper is Kennedy's tracker exactly.",
      Method.values()),
  MODULATION(
      "none",
      "For auto: none for a carrier; fsk for FSK, FM, hops and fast chirps.",
      Modulation.values()),
  EXPONENT(
      "",
      "Tracks a suppressed carrier: 2 for BPSK, 4 for QPSK, up to 8. Default: auto with bandwidth=auto, else 1."),
  LATENCY(
      "",
      "With bandwidth=auto, the delay of the outputs in seconds. Default: 0.5, or 64 samples if that is longer."),
  DC(
      "",
      "avoid takes a still line at 0 Hz only if there is no other; track takes it as any line. Default: avoid with bandwidth=auto, else track.",
      Dc.values()),
  CARRIERS(
      "1",
      "How many carriers to track at once, up to 128, or their frequencies in Hz with commas"
          + " between (one alone as 1200Hz). Each has a slot in every output item."),
  CENTER("0", "Where to look, in Hz from the middle of the input's band."),
  SPAN("0", "Tracks within center +/- span/2, in Hz, and rejects the rest. 0 is the whole band."),
  MAX_RATE("", "The steepest sweep that auto searches for, in Hz/s. Default: 2 bandwidth^2."),
  BEYOND_NYQUIST("false", "For auto: follows a locked sweep past the band's edge without folding."),
  PRE_DIFFERENCES("0", "For paper: differences before the filter, 0 to 4. 1 gives no phase."),
  UNWRAP_WITH(
      "predictor",
      "For paper: the filter that unwraps the angle, predictor or estimator.",
      UnwrapWith.values()),
  DOMAIN(
      "angle",
      "For paper with one pre-difference: filter the angle, or the complex product.",
      Domain.values()),
  DECIMATION(
      "1", "One output item for this many input samples. The baseband output is filtered to suit."),
  PHASE_FORMAT(
      "float32",
      "float32 or float64 radians, or cycles: int64 turns, then float32 radians.",
      PhaseFormat.values()),
  RATE_TAGS(
      "auto",
      "What a radio's rx_rate tag does: auto allows for resampling since the radio, follow takes"
          + " it as the sample rate, and ignore does nothing.",
      RateTags.values()),
  GUIDE(
      "",
      "A file of times and Doppler shifts in Hz, to take out before tracking. center is then an offset from the table's value at each moment."),
  TUNING("", "The radio's frequency in Hz, where no tag or header gives it."),
  START_TIME(
      "",
      "The UTC of the first sample, like 2024-01-31T12:00:00Z, where no tag or header gives it."),
  DEAD_BAND(
      "",
      "How far the carrier moves, in Hz, before the tune and shift ports send again. Default: for"
          + " tune a twentieth of the span, or else of the band; for shift, 0.");

  private final String defaultText;
  private final String help;
  private final String choices;

  Setting(String defaultText, String help, Enum<?>... choices) {
    this.choices = Arrays.stream(choices).map(Enum::name).collect(Collectors.joining(" "));
    this.defaultText = defaultText;
    this.help = help;
  }

  /**
   * Finds a setting by its {@link #key}.
   *
   * @throws SettingException if there is none, listing those there are
   */
  public static Setting named(String key) {
    for (Setting setting : values()) {
      if (setting.key().equals(key)) {
        return setting;
      }
    }
    throw new SettingException(
        "There is no setting "
            + Quantity.quote(key)
            + ". The settings are: "
            + Arrays.stream(values()).map(Setting::key).collect(Collectors.joining(", "))
            + ".");
  }

  /** Returns the name in {@code snake_case}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the default as a user would type it; empty if there is none or it is derived. */
  public String defaultText() {
    return defaultText;
  }

  /** Returns a sentence or two for a help page. */
  public String help() {
    return help;
  }

  /** Returns the values that it may have, as a user would type them; none unless it is a choice. */
  public List<String> choices() {
    return choices.isEmpty() ? List.of() : List.of(choices.toLowerCase(Locale.ROOT).split(" ", -1));
  }

  /**
   * Returns whether a {@link Design} depends on this setting, as it does on all before {@link
   * #METHOD}.
   */
  public boolean shapesFilter() {
    return compareTo(METHOD) < 0;
  }
}
