package org.phasetrack.cli.simulate;

import java.awt.Color;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.Responses;
import org.phasetrack.cli.plot.Figure;
import org.phasetrack.cli.plot.Lines;
import org.phasetrack.core.Method;
import org.phasetrack.simulation.Study;
import org.phasetrack.simulation.VarianceCurve;

/**
 * A finished study, as CSV and as a plot.
 *
 * @param unit of the errors, whose square is that of the variances
 */
record StudyResults(Study study, List<VarianceCurve> curves, String unit) {
  static final int WIDTH = 900;
  static final int HEIGHT = 520;

  String csv() {
    StringBuilder text =
        new StringBuilder(
            "filter,snr_db,variance,analytic_variance,cramer_rao_bound,excess_db,bias,unit\n");
    for (VarianceCurve curve : curves) {
      for (VarianceCurve.Point point : curve.points()) {
        text.append(
            String.format(
                Locale.ROOT,
                "%s,%s,%.6e,%.6e,%.6e,%s,%.6e,%s\n",
                curve.filter().name(),
                Digits.rounded(point.snr(), 0.001),
                point.variance(),
                point.analytic(),
                study.bound(point.snr()),
                Digits.rounded(point.excess(), 0.001),
                point.bias(),
                unit));
      }
    }
    return text.toString();
  }

  void draw(Figure figure, String heading) throws IOException {
    XYChart chart =
        Lines.panel(
            WIDTH,
            HEIGHT,
            "SNR, dB (the paper's reads 3 dB higher)",
            "Error variance, dB re 1 " + unit + " rms (dashed: analytic)");
    chart.getStyler().setMarkerSize(6);
    double[] snrs = study.snrs().stream().mapToDouble(Double::doubleValue).toArray();
    for (int i = 0; i < curves.size(); i++) {
      VarianceCurve curve = curves.get(i);
      String name = curve.filter().name();
      boolean auto = curve.filter().settings().method() == Method.AUTO;
      Lines.dashed(chart, name, i, snrs, decibels(curve, VarianceCurve.Point::analytic))
          .setMarker(SeriesMarkers.NONE);
      Lines.solid(chart, name, i, snrs, decibels(curve, VarianceCurve.Point::variance))
          .setMarker(auto ? SeriesMarkers.SQUARE : SeriesMarkers.CIRCLE);
    }
    double[] bound = Responses.map(snrs, snr -> 10 * Math.log10(study.bound(snr)));
    Lines.solid(chart, "Cramer-Rao,\n" + study.window() + " samples", 0, snrs, bound)
        .setMarker(snrs.length > 1 ? SeriesMarkers.NONE : SeriesMarkers.CROSS)
        .setMarkerColor(Color.BLACK)
        .setLineColor(Color.BLACK);
    figure.write(heading, 1, List.of(chart));
  }

  private static double[] decibels(
      VarianceCurve curve, ToDoubleFunction<VarianceCurve.Point> variance) {
    return curve.points().stream()
        .mapToDouble(variance)
        .map(v -> 10 * Math.log10(Math.max(v, 1e-300)))
        .toArray();
  }
}
