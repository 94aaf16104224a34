package org.phasetrack.cli.plot;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import org.phasetrack.core.internal.find.Spectrogram;

/** Paints part of a spectrogram in greys: the median is nearly white, and the strongest black. */
public final class Waterfall {
  /** No panel is lower than this, so no row, and no narrow line in it, is lost in drawing. */
  private static final int MAX_HEIGHT = 256;

  private static final double LEAST_CONTRAST_DB = 15;
  private static final double MOST_CONTRAST_DB = 70;

  private Waterfall() {}

  /**
   * Paints the rows from {@code lowBin} to just before {@code highBin}, which may wrap around.
   *
   * @param samples the length of signal that the picture's width stands for
   */
  public static BufferedImage paint(
      Spectrogram spectrogram, long samples, int lowBin, int highBin) {
    int width = (int) Math.max(1, Math.min(1024, samples / spectrogram.columnWidth()));
    int bins = highBin - lowBin;
    int height = Math.min(bins, MAX_HEIGHT);
    float[] levels = new float[width * height];
    Arrays.fill(levels, Float.NEGATIVE_INFINITY);
    for (int x = 0; x < width; x++) {
      int column = (int) ((x + 0.5) / width * samples / spectrogram.columnWidth());
      for (int bin = 0; bin < bins && column < spectrogram.columns(); bin++) {
        double level =
            spectrogram.decibels(column, Math.floorMod(lowBin + bin, spectrogram.bins()));
        int at = x + width * (height - 1 - bin * height / bins);
        if (Double.isFinite(level)) {
          levels[at] = Math.max(levels[at], (float) level);
        }
      }
    }
    float[] sorted = levels.clone();
    Arrays.sort(sorted);
    int blank = 0;
    while (blank < sorted.length - 1 && Float.isInfinite(sorted[blank])) {
      blank++;
    }
    double top = sorted[sorted.length - 1];
    double floor = Math.max(sorted[(blank + sorted.length) / 2], top - MOST_CONTRAST_DB);
    double contrast = Math.max(top - floor, LEAST_CONTRAST_DB);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (int at = 0; at < levels.length; at++) {
      double dark = Float.isFinite(levels[at]) ? 0.1 + 0.8 * (levels[at] - floor) / contrast : 0;
      image.setRGB(at % width, at / width, 0x010101 * (int) (255 * (1 - Math.max(0, dark))));
    }
    return image;
  }
}
