package org.phasetrack.cli.design;

import java.util.LinkedHashMap;
import java.util.Map;
import org.phasetrack.core.Design;
import org.phasetrack.core.Setting;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.text.Quantity;

/**
 * The filter that stands for a tracker's. A tracker may be narrower than any filter by itself. It
 * is then described by the filter of the same bandwidth at a lower sample rate, which has the same
 * response in hertz and seconds.
 *
 * @param settings those of the filter, at its own sample rate
 * @param decimation the input samples for each of the filter's: 1, or a higher power of ten
 */
record DescribedFilter(Settings settings, Design design, long decimation) {
  static DescribedFilter of(Settings settings) {
    long decimation = 1;
    while (settings.timescale() / (double) decimation > FilterSpec.MAX_TIMESCALE) {
      decimation *= 10;
    }
    Settings own = decimation == 1 ? settings : slowed(settings, (double) decimation);
    return new DescribedFilter(own, Design.of(own), decimation);
  }

  /** Turns a number of the filter's samples into input samples. */
  double inputSamples(double samples) {
    return samples * (double) decimation;
  }

  private static Settings slowed(Settings settings, double factor) {
    Map<String, String> values = new LinkedHashMap<>(settings.toMap());
    values.keySet().removeIf(key -> !Setting.named(key).shapesFilter());
    if (settings.hasSampleRate()) {
      values.put("sample_rate", Quantity.format(settings.sampleRate() / factor));
    }
    values.computeIfPresent(
        "timescale", (key, text) -> Quantity.format(settings.timescale() / factor));
    values.computeIfPresent(
        "delay",
        (key, text) ->
            Character.isLetter(text.charAt(0))
                ? text
                : Quantity.format(Quantity.parse(key, text, "samples") / factor));
    return Settings.parse(values);
  }
}
