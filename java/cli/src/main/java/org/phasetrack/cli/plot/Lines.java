package org.phasetrack.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.phasetrack.cli.common.Digits;

/** Draws a family of curves, in which each filter keeps its colour from panel to panel. */
public final class Lines {
  private static final List<Integer> COLOURS =
      List.of(
          0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2, 0xbcbd22, 0x17becf,
          0x7f7f7f);
  private static final BasicStroke SOLID =
      new BasicStroke(1.8f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  private static final BasicStroke DASHED =
      new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);

  private static final int TICK_SPACING = 90;

  private Lines() {}

  /** Returns the colour of the curve at an index. */
  public static Color colour(int index) {
    return new Color(COLOURS.get(index % COLOURS.size()));
  }

  /** Returns a panel whose legend hides no curve. */
  public static XYChart panel(int width, int height, String xTitle, String yTitle) {
    XYChart chart = Figure.panel(width, height, xTitle, yTitle);
    chart.getStyler().setLegendPosition(Styler.LegendPosition.OutsideE);
    chart.getStyler().setxAxisTickLabelsFormattingFunction(Lines::label);
    chart.getStyler().setyAxisTickLabelsFormattingFunction(Lines::label);
    chart.getStyler().setXAxisTickMarkSpacingHint(TICK_SPACING);
    return chart;
  }

  /** Makes the x axis logarithmic. With our own labels, XChart would place linear ticks on it. */
  public static void logarithmic(XYChart chart) {
    chart.getStyler().setXAxisLogarithmic(true).setxAxisTickLabelsFormattingFunction(null);
  }

  /** Adds the curve of the filter at an index. */
  public static XYSeries solid(XYChart chart, String name, int index, double[] x, double[] y) {
    if (chart.getSeriesMap().isEmpty() && x.length > 1) {
      XYSeries unseen = chart.addSeries(" ", outOfStep(x), outOfStep(y));
      unseen.setMarker(SeriesMarkers.NONE).setShowInLegend(false);
    }
    XYSeries series = chart.addSeries(name, x, y);
    Color colour = colour(index);
    series.setMarkerColor(colour).setLineStyle(SOLID).setLineColor(colour);
    return series;
  }

  /** Adds what theory gives for the filter at an index. */
  public static XYSeries dashed(XYChart chart, String name, int index, double[] x, double[] y) {
    XYSeries series = solid(chart, name + " in theory", index, x, y);
    series.setLineStyle(DASHED).setShowInLegend(false);
    return series;
  }

  /**
   * XChart takes values whose steps agree within 1e-4 for its ticks, however long their digits. One
   * point far from the first makes it choose round ones.
   */
  private static double[] outOfStep(double[] values) {
    double first = values[0];
    double farthest =
        Arrays.stream(values)
            .reduce(first, (a, b) -> Math.abs(b - first) > Math.abs(a - first) ? b : a);
    return new double[] {first + 0.99 * (farthest - first)};
  }

  private static String label(double value) {
    return Digits.brief(value).replaceAll("\\.?0*e", "e");
  }
}
