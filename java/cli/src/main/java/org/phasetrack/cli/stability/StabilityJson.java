package org.phasetrack.cli.stability;

import com.google.gson.GsonBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** An analysis as JSON, with a list for each quantity. What is not known is null. */
final class StabilityJson {
  private StabilityJson() {}

  static String of(Analysis analysis) {
    List<Analysis.Row> rows = analysis.rows();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("tau", numbers(rows, Analysis.Row::tau));
    for (Deviation kind : Deviation.values()) {
      json.put(kind.key(), numbers(rows, row -> row.estimates().get(kind).value()));
      json.put(kind.key() + "_low", numbers(rows, row -> row.estimates().get(kind).low()));
      json.put(kind.key() + "_high", numbers(rows, row -> row.estimates().get(kind).high()));
      json.put(
          kind.key() + "_terms",
          rows.stream().map(row -> row.estimates().get(kind).terms()).toList());
    }
    json.put("confidence", Confidence.LEVEL);
    json.put(
        "noise", rows.stream().map(row -> row.noise().map(PowerLaw::label).orElse(null)).toList());
    json.put("hidden", rows.stream().map(row -> orNull(row.hidden())).toList());
    json.put("adev_floor", numbers(rows, row -> analysis.limits().floor(row.tau())));
    Subject subject = analysis.subject();
    json.put("interval_s", subject.phases().interval());
    json.put("phases", subject.phases().count());
    json.put("stretches", subject.phases().stretches().size());
    json.put("nominal_hz", orNull(subject.nominal()));
    json.put("bandwidth_hz", orNull(analysis.limits().bandwidth()));
    json.put("cn0_dbhz", orNull(subject.cn0()));
    List<PhaseNoise.Band> bands = analysis.spectrum();
    Map<String, Object> spectrum = new LinkedHashMap<>();
    spectrum.put("offset_hz", numbers(bands, PhaseNoise.Band::hertz));
    spectrum.put("s2_per_hz", numbers(bands, PhaseNoise.Band::density));
    spectrum.put(
        "dbc_per_hz",
        analysis.isDbc() ? numbers(bands, band -> analysis.decibels(band.density())) : null);
    spectrum.put(
        "hidden", bands.stream().map(band -> orNull(analysis.limits().hiding(band))).toList());
    json.put("phase_noise", spectrum);
    return new GsonBuilder().serializeNulls().setPrettyPrinting().create().toJson(json)
        + System.lineSeparator();
  }

  private static <T> List<Double> numbers(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().map(item -> orNull(value.applyAsDouble(item))).toList();
  }

  private static Double orNull(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
