package org.phasetrack.cli.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.phasetrack.cli.common.Digits.rounded;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.phasetrack.cli.common.OutputFile;
import org.phasetrack.cli.common.Progress;
import org.phasetrack.cli.common.Responses;
import org.phasetrack.cli.plot.Figure;
import org.phasetrack.cli.plot.Lines;
import org.phasetrack.cli.plot.ResponsePlots;
import org.phasetrack.core.Basis;
import org.phasetrack.core.Design;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.analysis.FilterTraits;
import org.phasetrack.simulation.Filter;
import org.phasetrack.simulation.MonteCarlo;
import org.phasetrack.simulation.Noise;
import org.phasetrack.simulation.PaperFilters;
import org.phasetrack.simulation.Scenario;
import org.phasetrack.simulation.Signal;
import org.phasetrack.simulation.Study;
import org.phasetrack.simulation.VarianceCurve;
import org.phasetrack.simulation.Waveform;

/**
 * The paper's tables and figures as one page, beside its pictures and CSV. No user's text is in it.
 */
final class PaperPage {
  private static final double EXAMPLE_SNR = 17;
  private static final List<String> TABLE_COLUMNS =
      List.of(
          "id",
          "basis",
          "degree",
          "noise_order",
          "timescale",
          "bandwidth",
          "delay",
          "gain_0",
          "gain_1",
          "gain_own",
          "phase_deviation_degrees");

  private final Path folder;
  private final MonteCarlo monteCarlo;
  private final StringBuilder contents = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  PaperPage(Path folder, MonteCarlo monteCarlo) {
    this.folder = folder;
    this.monteCarlo = monteCarlo;
  }

  /** Runs every study, and returns the page's path. */
  Path write() throws IOException {
    try {
      Files.createDirectories(folder);
    } catch (FileSystemException failure) {
      throw new IOException(
          "Cannot make the folder "
              + folder
              + ". Name one that you can write to, and that is not a file.",
          failure);
    }
    long size =
        PaperFigure.ALL.stream()
            .mapToLong(
                f ->
                    f instanceof PaperFigure.Variance v
                        ? v.scenario().study().size(monteCarlo.runs())
                        : 0)
            .sum();
    Path path = folder.resolve("index.html");
    try (OutputFile page = new OutputFile(path);
        InputStream template = PaperPage.class.getResourceAsStream("paper.html");
        Progress progress = new Progress("Simulating", size)) {
      for (int table = 1; table <= PaperFilters.TABLES; table++) {
        addTable(table);
      }
      for (int number = 1; number <= PaperFigure.ALL.size(); number++) {
        addFigure(number, progress);
      }
      String html = new String(template.readAllBytes(), UTF_8);
      page.write(
          html.formatted(monteCarlo.runs(), monteCarlo.seed(), contents, body).getBytes(UTF_8));
      page.commit();
      return path;
    }
  }

  private void addTable(int number) throws IOException {
    List<List<String>> rows = new ArrayList<>(List.of(TABLE_COLUMNS));
    for (Filter filter : PaperFilters.table(number)) {
      Settings settings = filter.settings();
      Design design = Design.of(settings);
      String row =
          String.format(
              Locale.ROOT,
              "%s %s %d %d %.2f %.4f %.3f %.3e %.3e %.3e %.2f",
              filter.name(),
              settings.basis() == Basis.FIR ? "fir" : "bessel",
              settings.degree(),
              settings.noiseOrder(),
              design.timescale(),
              1 / design.timescale(),
              design.delay(),
              design.noiseGain(0),
              design.noiseGain(1),
              design.noiseGain(settings.noiseOrder()),
              Math.toDegrees(FilterTraits.of(design).phaseDeviation()));
      rows.add(List.of(row.split(" ")));
    }
    String id = "table-" + number;
    addHeading(id, "Table " + number, "The filters");
    addRows(rows);
    addCsv(
        id, rows.stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining()));
  }

  private void addFigure(int number, Progress progress) throws IOException {
    PaperFigure what = PaperFigure.ALL.get(number - 1);
    String name =
        number <= PaperFigure.NUMBERED
            ? "Figure " + number
            : "Extra " + (number - PaperFigure.NUMBERED);
    String id = name.toLowerCase(Locale.ROOT).replace(' ', '-');
    addHeading(id, name, what.title());
    body.append("<img src=\"%s.png\" alt=\"%s\" loading=\"lazy\">\n".formatted(id, what.title()));
    try (Figure figure = new Figure(folder.resolve(id + ".png"))) {
      if (what instanceof PaperFigure.Response response) {
        figure.write(what.title(), response.frequency() ? 2 : 1, responses(response));
      } else if (what instanceof PaperFigure.Example example) {
        figure.write(what.title() + ", at " + rounded(EXAMPLE_SNR, 1) + " dB", 1, example(example));
      } else if (what instanceof PaperFigure.Variance variance) {
        Study study = variance.scenario().study();
        List<VarianceCurve> curves = monteCarlo.run(study, progress::advance);
        StudyResults results =
            new StudyResults(study, curves, study.order() == 0 ? "rad" : "rad/sample");
        results.draw(figure, what.title());
        addSummary(curves);
        addCsv(id, results.csv());
      }
    }
  }

  private void addSummary(List<VarianceCurve> curves) {
    String top = rounded(curves.get(0).last().snr(), 1);
    addRows(
        List.of(
            row("Filter", curves, curve -> curve.filter().name()),
            row(
                "Within 3 dB of theory from, dB",
                curves,
                c -> c.threshold().isPresent() ? rounded(c.threshold().getAsDouble(), 1) : "never"),
            row(
                "Above theory at " + top + " dB, dB",
                curves,
                curve -> rounded(curve.last().excess(), 0.01))));
  }

  private static List<String> row(
      String label, List<VarianceCurve> curves, Function<VarianceCurve, String> cell) {
    return Stream.concat(Stream.of(label), curves.stream().map(cell)).toList();
  }

  private void addHeading(String id, String name, String title) {
    contents.append("<a href=\"#%s\" title=\"%s\">%s</a>\n".formatted(id, title, name));
    body.append("<h2 id=\"%s\">%s. %s</h2>\n".formatted(id, name, title));
  }

  private void addRows(List<List<String>> rows) {
    body.append("<table>\n");
    for (int i = 0; i < rows.size(); i++) {
      String cell = i == 0 ? "<th>%s</th>" : "<td>%s</td>";
      body.append(
          rows.get(i).stream()
              .map(cell::formatted)
              .collect(Collectors.joining("", "<tr>", "</tr>\n")));
    }
    body.append("</table>\n");
  }

  private void addCsv(String id, String text) throws IOException {
    OutputFile.writeText(folder.resolve(id + ".csv"), text);
    body.append("<p><a href=\"%s.csv\">%s.csv</a></p>\n".formatted(id, id));
  }

  private static List<XYChart> responses(PaperFigure.Response what) {
    Map<String, Design> designs = new LinkedHashMap<>();
    for (Filter filter : PaperFilters.table(what.table())) {
      Design design = Design.of(filter.settings());
      designs.put(filter.name(), what.predictors() ? design.predictor() : design);
    }
    ResponsePlots plots = new ResponsePlots(designs, 0);
    return what.frequency()
        ? plots.frequency()
        : List.of(plots.impulse(designs.keySet(), StudyResults.WIDTH, StudyResults.HEIGHT * 3 / 4));
  }

  private List<XYChart> example(PaperFigure.Example what) {
    Signal signal =
        new Scenario(what.type(), what.configuration(), 1, Scenario.Variant.NONE).signal();
    float[] iq = new float[2 * signal.length()];
    new Waveform(signal, Noise.GAUSSIAN, EXAMPLE_SNR, monteCarlo.seed())
        .generate(iq, signal.length());
    double[] samples = IntStream.range(1, signal.length()).asDoubleStream().toArray();
    XYChart top = Lines.panel(StudyResults.WIDTH, StudyResults.HEIGHT / 2, "Sample", "Input");
    Lines.solid(top, "I", 0, samples, Responses.map(samples, n -> iq[2 * (int) n])).setLineWidth(1);
    Lines.solid(top, "Q", 1, samples, Responses.map(samples, n -> iq[2 * (int) n + 1]))
        .setLineWidth(1);
    boolean differenced = what.configuration() == 1;
    double[] angles =
        Responses.map(
            samples,
            n ->
                Math.IEEEremainder(
                    angle(iq, n) - (differenced ? angle(iq, n - 1) : 0), 2 * Math.PI));
    XYChart bottom =
        Lines.panel(
            top.getWidth(),
            top.getHeight(),
            "Sample",
            differenced ? "Angle difference, rad" : "Angle, rad");
    bottom.getStyler().setMarkerSize(3);
    Lines.solid(bottom, "angle", 2, samples, angles)
        .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter)
        .setMarker(SeriesMarkers.CIRCLE);
    return List.of(top, bottom);
  }

  private static double angle(float[] iq, double sample) {
    return Math.atan2(iq[2 * (int) sample + 1], iq[2 * (int) sample]);
  }
}
