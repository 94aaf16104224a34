package org.phasetrack.cli.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.awt.image.BufferedImage;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZoomedSpectraTest {
  private static final int LENGTH = 1 << 18;
  private static final double LINE = -0.2012;

  /** The line is 26 dB under the noise, and lasts for the second half. */
  @ParameterizedTest
  @CsvSource({"-0.5, 0.5", "-0.21, -0.2"})
  void aFaintLineIsTheDarkestRowWhileItLasts(double low, double high) {
    Random random = new Random(1);
    float[] iq = new float[4 * LENGTH];
    for (int n = 0; n < LENGTH; n++) {
      double level = n < LENGTH / 2 ? 0 : 0.07;
      iq[2 * n] = (float) (random.nextGaussian() + level * Math.cos(2 * Math.PI * LINE * n));
      iq[2 * n + 1] = (float) (random.nextGaussian() + level * Math.sin(2 * Math.PI * LINE * n));
    }
    BufferedImage image =
        ZoomedSpectra.paint(
            (first, end, sink) -> sink.accept(iq, (int) first, (int) (end - first)),
            new ZoomedSpectra.View(0, LENGTH, low, high, 8192, 200),
            Runnable::run);
    int half = image.getWidth() / 2;
    int darkest =
        IntStream.range(0, 200)
            .boxed()
            .min(Comparator.comparingDouble(y -> brightness(image, half, y)))
            .orElseThrow();
    assertEquals((high - LINE) / (high - low) * 200, darkest + 0.5, 1);
    assertEquals(brightness(image, 0, 20), brightness(image, 0, darkest), 20);
  }

  private static double brightness(BufferedImage image, int left, int y) {
    return IntStream.range(left, left + image.getWidth() / 2)
        .map(x -> image.getRGB(x, y) & 0xff)
        .average()
        .orElseThrow();
  }
}
