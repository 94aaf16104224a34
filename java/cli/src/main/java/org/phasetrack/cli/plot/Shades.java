package org.phasetrack.cli.plot;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Paints decibels in greys, each against the noise at its own frequency. Most of the greys go to
 * what barely stands out, so that a faint line shows beside a strong one. All the numbers here are
 * chosen by eye.
 */
final class Shades {
  /** The noise beside a row is the median of those within this share of the height. */
  private static final double NEIGHBOURS = 1.0 / 8;

  /** Anything further below the strongest is rounding or leakage. */
  private static final double RANGE_DB = 120;

  /** So many of the noise's standard deviations above it, a level is clearly a signal. */
  private static final double CLEAR = 5;

  private static final double NOISE_DARKNESS = 0.14;
  private static final double CLEAR_DARKNESS = 0.6;

  /** A normal variable's quartiles lie so many standard deviations from its median. */
  private static final double QUARTILE = 0.6745;

  private Shades() {}

  /** Takes columns of levels, from the lowest row up. One that is not finite is left white. */
  static BufferedImage paint(float[][] levels) {
    int rows = levels[0].length;
    double[] floor = floor(levels);
    double[] excess =
        IntStream.range(0, levels.length * rows)
            .mapToDouble(i -> levels[i / rows][i % rows] - floor[i % rows])
            .toArray();
    double clear = clear(excess);
    double top =
        Math.max(2 * clear, Arrays.stream(excess).filter(Double::isFinite).max().orElse(0));
    BufferedImage image = new BufferedImage(levels.length, rows, BufferedImage.TYPE_INT_RGB);
    for (int i = 0; i < excess.length; i++) {
      double faint = (Math.pow(10, excess[i] / 20) - 1) / (Math.pow(10, clear / 20) - 1);
      double dark =
          excess[i] < clear
              ? NOISE_DARKNESS + (CLEAR_DARKNESS - NOISE_DARKNESS) * faint
              : CLEAR_DARKNESS + (1 - CLEAR_DARKNESS) * (excess[i] - clear) / (top - clear);
      int grey = Double.isFinite(excess[i] + dark) ? (int) (255 * (1 - Math.max(0, dark))) : 255;
      image.setRGB(i / rows, rows - 1 - i % rows, 0x010101 * grey);
    }
    return image;
  }

  /**
   * Returns the decibels by which a level is clearly above the noise. Amplitudes are more nearly
   * normal than decibels are, and the lower quartile is the one that signals do not move.
   */
  private static double clear(double[] excess) {
    double[] sorted = Arrays.stream(excess).filter(Double::isFinite).sorted().toArray();
    double below = sorted.length == 0 ? 0 : sorted[sorted.length / 4] - sorted[sorted.length / 2];
    return 20 * Math.log10(1 + CLEAR * (1 - Math.pow(10, below / 20)) / QUARTILE);
  }

  private static double[] floor(float[][] levels) {
    int rows = levels[0].length;
    double[] own = new double[rows];
    double strongest = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < rows; row++) {
      int at = row;
      double[] values = Arrays.stream(levels).mapToDouble(column -> column[at]).toArray();
      own[row] = median(Arrays.stream(values));
      strongest = Arrays.stream(values).filter(Double::isFinite).reduce(strongest, Math::max);
    }
    int reach = (int) (NEIGHBOURS * rows);
    double least = strongest - RANGE_DB;
    return IntStream.range(0, rows)
        .mapToDouble(
            row ->
                median(Arrays.stream(own, Math.max(0, row - reach), Math.min(rows, row + reach))))
        .map(level -> Math.max(level, least))
        .toArray();
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}
