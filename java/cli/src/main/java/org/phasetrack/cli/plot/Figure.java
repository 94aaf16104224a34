package org.phasetrack.cli.plot;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.font.TextLayout;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.phasetrack.cli.common.OutputFile;
import org.phasetrack.core.SettingException;

/** A grid of XChart panels under a heading, written as PNG or SVG with no display. */
public final class Figure implements Closeable {
  private static final int HEADING_HEIGHT = 32;

  private final boolean svg;
  private final OutputFile file;

  /**
   * Opens the file. Do this before long work, so that a bad name is refused at once.
   *
   * @throws SettingException if the name ends in neither .png nor .svg
   */
  public Figure(Path path) throws IOException {
    String name = path.toString().toLowerCase(Locale.ROOT);
    svg = name.endsWith(".svg");
    if (!svg && !name.endsWith(".png")) {
      throw new SettingException("A plot's name must end in .png or .svg, unlike " + path + ".");
    }
    System.setProperty("java.awt.headless", "true");
    requireFonts();
    file = new OutputFile(path);
  }

  /** Returns an empty panel in the style that all our plots share. Sizes are in pixels. */
  static XYChart panel(int width, int height, String xTitle, String yTitle) {
    XYChart chart =
        new XYChartBuilder()
            .width(width)
            .height(height)
            .xAxisTitle(xTitle)
            .yAxisTitle(yTitle)
            .build();
    style(chart);
    return chart;
  }

  /** Gives a panel that style. */
  static void style(XYChart chart) {
    XYStyler style = chart.getStyler();
    style.setChartBackgroundColor(Color.WHITE);
    style.setLegendPosition(Styler.LegendPosition.InsideNE);
    style.setPlotGridLinesColor(new Color(0xe0e0e0));
    style.setLocale(Locale.ROOT);
    style.setMarkerSize(0);
  }

  /**
   * Draws the panels row by row, each at its own size, and puts the file in place.
   *
   * @param heading any text, such as a user's file name; it never becomes markup
   */
  public void write(String heading, int columns, List<? extends Chart<?, ?>> panels)
      throws IOException {
    int width = columns * panels.stream().mapToInt(Chart::getWidth).max().orElseThrow();
    int height = HEADING_HEIGHT;
    for (int i = 0; i < panels.size(); i += columns) {
      height += panels.get(i).getHeight();
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.setUseCache(false);
    if (svg) {
      VectorGraphics2D canvas = new VectorGraphics2D();
      paint(canvas, width, height, heading, columns, panels);
      new SVGProcessor()
          .getDocument(canvas.getCommands(), new PageSize(width, height))
          .writeTo(bytes);
    } else {
      BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
      paint(image.createGraphics(), width, height, heading, columns, panels);
      ImageIO.write(image, "png", bytes);
    }
    file.write(bytes.toByteArray());
    file.commit();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private static Font headingFont() {
    return new Font(Font.SANS_SERIF, Font.BOLD, 15);
  }

  /** A minimal system has no fonts, and Java then fails in several ways of its own. */
  private static void requireFonts() throws IOException {
    try {
      new TextLayout("x", headingFont(), new FontRenderContext(null, true, true)).getBounds();
    } catch (LinkageError | InternalError | RuntimeException missing) {
      throw new IOException(
          "Cannot draw a plot, because Java finds no fonts. Install them: sudo apt install"
              + " fontconfig fonts-dejavu-core libharfbuzz0b",
          missing);
    }
  }

  private static void paint(
      Graphics2D canvas,
      int width,
      int height,
      String heading,
      int columns,
      List<? extends Chart<?, ?>> panels) {
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, width, height);
    canvas.setColor(Color.BLACK);
    canvas.setFont(headingFont());
    canvas.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    // XML has no way to hold control characters or lone surrogates, even escaped.
    canvas.drawString(heading.replaceAll("[\\p{Cc}\\p{Cs}\\p{Cn}]", "?"), 12, HEADING_HEIGHT - 10);
    int top = HEADING_HEIGHT;
    for (int i = 0; i < panels.size(); i++) {
      Chart<?, ?> panel = panels.get(i);
      if (i > 0 && i % columns == 0) {
        top += panels.get(i - columns).getHeight();
      }
      Graphics2D cell = (Graphics2D) canvas.create();
      cell.translate(i % columns * (width / columns), top);
      panel.paint(cell, panel.getWidth(), panel.getHeight());
      cell.dispose();
    }
  }
}
