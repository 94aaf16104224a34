package org.phasetrack.cli.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.phasetrack.core.SettingException;
import org.w3c.dom.Document;

class FigureTest {
  private static final String MARKUP = "<script>a & \"b\"</script> é";

  @TempDir Path folder;

  private Path draw(String name) throws IOException {
    XYChart panel = Figure.panel(300, 200, "x", MARKUP);
    panel.addSeries(MARKUP, new double[] {0, 1, 2}, new double[] {0, 1, 4});
    try (Figure figure = new Figure(folder.resolve(name))) {
      figure.write(MARKUP + "\u0001", 2, List.of(panel, panel, panel));
    }
    return folder.resolve(name);
  }

  @Test
  void pngHoldsTheWholeGrid() throws IOException {
    BufferedImage image = ImageIO.read(draw("grid.PNG").toFile());
    assertEquals(List.of(600, 432), List.of(image.getWidth(), image.getHeight()));
  }

  @Test
  void textStaysTextInSvg() throws Exception {
    DocumentBuilderFactory parsers = DocumentBuilderFactory.newInstance();
    parsers.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    Document svg = parsers.newDocumentBuilder().parse(draw("grid.svg").toFile());
    assertEquals(0, svg.getElementsByTagName("script").getLength());
    assertEquals(MARKUP + "?", svg.getElementsByTagName("text").item(0).getTextContent());
  }

  @Test
  void otherFormatsAreRefused() {
    assertThrows(SettingException.class, () -> draw("grid.pdf"));
  }
}
