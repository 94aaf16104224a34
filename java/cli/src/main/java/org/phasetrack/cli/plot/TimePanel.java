package org.phasetrack.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.phasetrack.cli.common.Digits;

/**
 * A panel in a stack that shares one time axis. XChart sizes each panel's margins by its labels and
 * cannot draw under a series, so this measures the plot area first, then aligns and underlays it.
 */
public final class TimePanel extends XYChart {
  private static final int WIDTH = 1200;
  private static final int LEFT_EDGE = 120;
  private static final int TICKS = 200;
  private static final int KEY_GAP = 4;
  private static final int KEY_HEIGHT = 16;
  private static final Color CLEAR = new Color(0, true);

  private record Tag(String words, double time, double value, Color color) {}

  private final Map<String, Color> keys = new LinkedHashMap<>();
  private final List<Tag> tags = new ArrayList<>();
  private BufferedImage backdrop;
  private boolean keysBelow;

  public TimePanel(int height, String title, double start, double end) {
    super(WIDTH, height);
    Figure.style(this);
    setYAxisTitle(title);
    getStyler().setXAxisMin(start).setXAxisMax(end).setLegendVisible(false);
    getStyler().setPlotContentSize(1);
    getStyler().setxAxisTickLabelsFormattingFunction(time -> label(time, end - start));
  }

  /** Sets the range of values, widened by a share of itself at each end. */
  public TimePanel range(double low, double high, double margin) {
    double least = Math.max(1e-9, 1e-9 * Math.abs(high));
    double pad = Math.max(least, margin * (high - low));
    getStyler().setYAxisMin(low - pad).setYAxisMax(high + pad);
    getStyler().setyAxisTickLabelsFormattingFunction(value -> label(value, high - low + 2 * pad));
    return this;
  }

  /** Draws a line, which a null value breaks, over those drawn before. */
  public TimePanel line(List<Double> times, List<Double> values, Color color) {
    series(times, values, color);
    return this;
  }

  /** Fills the area under a line. */
  public TimePanel area(List<Double> times, List<Double> values, Color color) {
    series(times, values, color)
        .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Area)
        .setFillColor(color);
    return this;
  }

  /** Writes words in a colour at the top of the plot area, after any written before. */
  public TimePanel key(String words, Color color) {
    keys.put(words, color);
    return this;
  }

  /** Titles the time axis, and moves the keys beside that title, where they hide nothing. */
  public TimePanel last() {
    setXAxisTitle("Time (s)");
    keysBelow = true;
    return this;
  }

  /** Ties words to a point: just above it, or to the right of that if earlier words are there. */
  public TimePanel tag(String words, double time, double value, Color color) {
    tags.add(new Tag(words, time, value, color));
    return this;
  }

  /** Fills the plot area with an image. */
  public TimePanel over(BufferedImage image) {
    backdrop = image;
    getStyler().setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR);
    getStyler().setPlotGridLinesVisible(false);
    return this;
  }

  @Override
  public void paint(Graphics2D canvas, int width, int height) {
    double start = getStyler().getXAxisMin();
    measure(width, height);
    int shift = LEFT_EDGE - (int) getScreenXFromChart(start);
    canvas.translate(shift, 0);
    if (backdrop != null) {
      measure(width - shift, height);
      int left = (int) getScreenXFromChart(start);
      int right = (int) Math.ceil(getScreenXFromChart(getStyler().getXAxisMax()));
      int top = (int) getScreenYFromChart(getStyler().getYAxisMax());
      int bottom = (int) Math.ceil(getScreenYFromChart(getStyler().getYAxisMin()));
      canvas.drawImage(backdrop, left, top, right - left, bottom - top, null);
    }
    super.paint(canvas, width - shift, height);
    paintKeys(canvas);
    paintTags(canvas);
  }

  private XYSeries series(List<Double> times, List<Double> values, Color color) {
    XYSeries series = addSeries("line " + getSeriesMap().size(), times, values);
    series.setMarker(SeriesMarkers.NONE).setLineColor(color).setLineWidth(1.2f);
    return series;
  }

  private void paintKeys(Graphics2D canvas) {
    canvas.setFont(getStyler().getAxisTickLabelsFont());
    int left = (int) getScreenXFromChart(getStyler().getXAxisMin()) + KEY_GAP;
    int top =
        keysBelow
            ? getHeight() - KEY_HEIGHT - 2 * KEY_GAP
            : (int) getScreenYFromChart(getStyler().getYAxisMax()) + 1;
    for (Map.Entry<String, Color> key : keys.entrySet()) {
      int width = canvas.getFontMetrics().stringWidth(key.getKey()) + 2 * KEY_HEIGHT;
      canvas.setColor(Color.WHITE);
      canvas.fillRect(left, top, width, KEY_HEIGHT);
      canvas.setColor(key.getValue());
      canvas.fillRect(left + 3, top + 3, KEY_HEIGHT - 6, KEY_HEIGHT - 6);
      canvas.setColor(Color.BLACK);
      canvas.drawString(key.getKey(), left + KEY_HEIGHT + 2, top + KEY_HEIGHT - 4);
      left += width;
    }
  }

  private void paintTags(Graphics2D canvas) {
    int right = (int) getScreenXFromChart(getStyler().getXAxisMax());
    int top = (int) getScreenYFromChart(getStyler().getYAxisMax());
    List<Rectangle> taken = new ArrayList<>();
    for (Tag tag : tags) {
      int width = canvas.getFontMetrics().stringWidth(tag.words) + KEY_GAP;
      int x = (int) getScreenXFromChart(tag.time);
      int y = (int) getScreenYFromChart(tag.value);
      Rectangle box =
          new Rectangle(
              Math.min(right - width, x),
              y - KEY_GAP - KEY_HEIGHT < top ? y + KEY_GAP : y - KEY_GAP - KEY_HEIGHT,
              width,
              KEY_HEIGHT);
      while (box.x + 2 * width < right && taken.stream().anyMatch(box::intersects)) {
        box.x += KEY_GAP;
      }
      taken.add(box);
      canvas.setColor(tag.color);
      canvas.drawLine(x, y, box.x, box.y < y ? box.y + KEY_HEIGHT : box.y);
      canvas.fill(box);
      canvas.setColor(Color.WHITE);
      canvas.drawString(tag.words, box.x + KEY_GAP / 2, box.y + KEY_HEIGHT - KEY_GAP);
    }
  }

  private void measure(int width, int height) {
    super.paint(
        new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics(), width, height);
  }

  private static String label(double value, double range) {
    return Digits.rounded(value, range / TICKS).replaceAll("\\.0*$|(\\.\\d*[1-9])0+$", "$1");
  }
}
