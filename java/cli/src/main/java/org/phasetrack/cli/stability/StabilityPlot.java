package org.phasetrack.cli.stability;

import java.awt.Color;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.phasetrack.cli.plot.Lines;
import org.phasetrack.core.SettingException;

/** The deviations against tau, and the phase noise. What is hidden is drawn in grey. */
final class StabilityPlot {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 420;
  private static final Color HIDDEN = new Color(0xa0a0a0);

  /** The others differ from these only in having fewer terms, or by a factor of tau. */
  private static final List<Deviation> SHOWN =
      List.of(Deviation.OADEV, Deviation.MDEV, Deviation.OHDEV, Deviation.TOTDEV);

  private StabilityPlot() {}

  static List<XYChart> panels(Analysis analysis) {
    List<XYChart> panels =
        Stream.of(deviations(analysis), spectrum(analysis))
            .filter(chart -> !chart.getSeriesMap().isEmpty())
            .toList();
    if (panels.isEmpty()) {
      throw new SettingException(
          "No deviation is above 0, so there is nothing to draw. Leave out --plot.");
    }
    return panels;
  }

  private static XYChart deviations(Analysis analysis) {
    XYChart chart = Lines.panel(WIDTH, HEIGHT, "Tau, s", "Deviation, with 95% intervals");
    Lines.logarithmic(chart);
    chart
        .getStyler()
        .setYAxisLogarithmic(true)
        .setyAxisTickLabelsFormattingFunction(null)
        .setYAxisDecimalPattern("0E0")
        .setMarkerSize(7);
    List<Analysis.Row> rows = having(analysis.rows(), Deviation.OADEV);
    for (Deviation kind : SHOWN) {
      XYSeries series =
          curve(
              chart,
              kind.key(),
              having(rows, kind),
              Analysis.Row::tau,
              row -> row.estimates().get(kind).value(),
              Lines.colour(SHOWN.indexOf(kind)));
      if (series != null && kind == Deviation.OADEV) {
        series.setMarker(SeriesMarkers.CIRCLE);
      }
    }
    for (Analysis.Row row : rows) {
      Analysis.Estimate main = row.estimates().get(Deviation.OADEV);
      curve(
              chart,
              "at " + row.tau(),
              List.of(main.low(), main.high()),
              any -> row.tau(),
              Double::doubleValue,
              Lines.colour(0))
          .setShowInLegend(false);
    }
    for (String cause : List.of(Limits.FILTER, Limits.NOISE)) {
      XYSeries marks =
          curve(
              chart,
              label(cause),
              rows.stream().filter(row -> row.hidden().equals(cause)).toList(),
              Analysis.Row::tau,
              row -> row.estimates().get(Deviation.OADEV).value(),
              cause.equals(Limits.FILTER) ? HIDDEN : Color.BLACK);
      if (marks != null) {
        marks.setMarker(SeriesMarkers.SQUARE).setLineStyle(SeriesLines.NONE);
      }
    }
    // Far below the deviations, the floor would only stretch the scale.
    double lowest =
        rows.stream().mapToDouble(row -> row.estimates().get(Deviation.OADEV).low()).min().orElse(0)
            / 3;
    Limits limits = analysis.limits();
    dashed(
        curve(
            chart,
            "receiver's noise",
            rows.stream()
                .filter(
                    row -> limits.floor(row.tau()) > lowest && row.tau() * limits.bandwidth() >= 1)
                .toList(),
            Analysis.Row::tau,
            row -> limits.floor(row.tau()),
            Color.BLACK));
    return chart;
  }

  private static XYChart spectrum(Analysis analysis) {
    XYChart chart =
        Lines.panel(
            WIDTH,
            HEIGHT,
            "Offset, Hz",
            analysis.isDbc() ? "Phase noise, dBc/Hz" : "Phase noise, dB of s^2/Hz");
    Lines.logarithmic(chart);
    Limits limits = analysis.limits();
    List<PhaseNoise.Band> bands =
        analysis.spectrum().stream().filter(band -> band.density() > 0).toList();
    ToDoubleFunction<PhaseNoise.Band> level = band -> analysis.decibels(band.density());
    curve(chart, "measured", bands, PhaseNoise.Band::hertz, level, Lines.colour(0));
    curve(
        chart,
        label(Limits.FILTER),
        bands.stream().filter(band -> limits.hiding(band).equals(Limits.FILTER)).toList(),
        PhaseNoise.Band::hertz,
        level,
        HIDDEN);
    dashed(
        curve(
            chart,
            "receiver's noise",
            limits.density() > 0 ? bands : List.of(),
            PhaseNoise.Band::hertz,
            any -> analysis.decibels(limits.density()),
            Color.BLACK));
    return chart;
  }

  private static String label(String cause) {
    return "hidden by " + cause;
  }

  private static List<Analysis.Row> having(List<Analysis.Row> rows, Deviation kind) {
    return rows.stream().filter(row -> row.estimates().get(kind).value() > 0).toList();
  }

  /** Returns null if there are no points. */
  private static <T> XYSeries curve(
      XYChart chart,
      String name,
      List<T> points,
      ToDoubleFunction<T> x,
      ToDoubleFunction<T> y,
      Color colour) {
    if (points.isEmpty()) {
      return null;
    }
    XYSeries series =
        chart.addSeries(
            name,
            points.stream().mapToDouble(x).toArray(),
            points.stream().mapToDouble(y).toArray());
    series
        .setMarker(SeriesMarkers.NONE)
        .setMarkerColor(colour)
        .setLineStyle(SeriesLines.SOLID)
        .setLineColor(colour);
    return series;
  }

  private static void dashed(XYSeries series) {
    if (series != null) {
      series.setLineStyle(SeriesLines.DASH_DASH);
    }
  }
}
