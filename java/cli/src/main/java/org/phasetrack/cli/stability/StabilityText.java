package org.phasetrack.cli.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.phasetrack.cli.common.Columns;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.core.internal.text.Quantity;

/** An analysis as tables, for people. */
final class StabilityText {
  private StabilityText() {}

  static String of(Analysis analysis) {
    PhaseRecord record = analysis.subject().phases();
    int stretches = record.stretches().size();
    List<String> lines = new ArrayList<>();
    lines.add(
        (record.count() + " phases, " + Quantity.format(record.interval()) + " s apart")
            + (stretches > 1 ? ", in " + stretches + " stretches between slips or gaps" : "")
            + (analysis.isDbc()
                ? ", of " + Quantity.format(analysis.subject().nominal()) + " Hz."
                : "."));
    lines.add("");
    lines.addAll(Columns.aligned(deviations(analysis)));
    lines.add("");
    lines.add("The 95% interval is oadev's. --json gives each deviation's own.");
    if (analysis.rows().stream().anyMatch(row -> row.hidden().equals(Limits.FILTER))) {
      lines.add(
          "filter: the tracker's "
              + Digits.rough(analysis.limits().bandwidth())
              + " Hz bandwidth smooths the oscillator. A wider --bandwidth shows more, if the signal is strong enough.");
    }
    if (analysis.rows().stream().anyMatch(row -> row.hidden().equals(Limits.NOISE))) {
      lines.add(
          "noise: the receiver's noise, at "
              + Digits.rounded(analysis.subject().cn0(), 0.1)
              + " dB-Hz, adds to it. The oscillator is better than this.");
    }
    if (!analysis.spectrum().isEmpty()) {
      lines.add("");
      lines.addAll(Columns.aligned(spectrum(analysis)));
    }
    return String.join(System.lineSeparator(), lines) + System.lineSeparator();
  }

  private static List<List<String>> deviations(Analysis analysis) {
    List<String> headings = new ArrayList<>(List.of("tau_s"));
    Arrays.stream(Deviation.values()).forEach(deviation -> headings.add(deviation.key()));
    headings.addAll(List.of("interval_%", "noise", "hidden"));
    List<List<String>> table = new ArrayList<>(List.of(headings));
    for (Analysis.Row row : analysis.rows()) {
      List<String> cells = new ArrayList<>(List.of(Quantity.format(row.tau())));
      row.estimates()
          .values()
          .forEach(
              one ->
                  cells.add(
                      Double.isNaN(one.value())
                          ? "-"
                          : String.format(Locale.ROOT, "%.3e", one.value())));
      Analysis.Estimate main = row.estimates().get(Deviation.OADEV);
      cells.add(
          main.value() > 0
              ? "-"
                  + Digits.rough(100 * (1 - main.low() / main.value()))
                  + " +"
                  + Digits.rough(100 * (main.high() / main.value() - 1))
              : "-");
      cells.addAll(List.of(row.noise().map(PowerLaw::label).orElse("-"), row.hidden()));
      table.add(cells);
    }
    return table;
  }

  /** Takes the band nearest each power of ten of hertz, or the middle one if there is none. */
  private static List<List<String>> spectrum(Analysis analysis) {
    List<PhaseNoise.Band> bands = analysis.spectrum();
    List<PhaseNoise.Band> shown = new ArrayList<>();
    for (double power = Math.ceil(Math.log10(bands.get(0).hertz()));
        power <= Math.log10(bands.get(bands.size() - 1).hertz());
        power++) {
      double wanted = power;
      shown.add(
          Collections.min(
              bands,
              Comparator.comparingDouble(band -> Math.abs(Math.log10(band.hertz()) - wanted))));
    }
    List<List<String>> table =
        new ArrayList<>(
            List.of(
                List.of("offset_hz", analysis.isDbc() ? "dbc_per_hz" : "db_s2_per_hz", "hidden")));
    for (PhaseNoise.Band band : shown.isEmpty() ? List.of(bands.get(bands.size() / 2)) : shown) {
      table.add(
          List.of(
              Digits.rough(band.hertz()),
              Digits.rounded(analysis.decibels(band.density()), 0.1),
              analysis.limits().hiding(band)));
    }
    return table;
  }
}
