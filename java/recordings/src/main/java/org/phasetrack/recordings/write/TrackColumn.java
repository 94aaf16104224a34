package org.phasetrack.recordings.write;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * One column of a track file: its heading, its type, and the caller's array from which a {@link
 * TrackWriter} takes its values. The caller refills the array as the track goes on.
 */
public final class TrackColumn {
  enum Type {
    FLOAT64,
    SUM,
    FLOAT32,
    FLAG,
    WHOLE,
    TEXT
  }

  /** A sum is written to nanohertz. */
  private static final int SUM_DECIMALS = 9;

  private final String heading;
  private final Type type;
  private final Object values;
  private final int width;

  private TrackColumn(String heading, Type type, Object values, int width) {
    // Such a heading needs no quoting in any format.
    if (!heading.matches("\\w+")) {
      throw new IllegalArgumentException("A column cannot be headed \"" + heading + "\".");
    }
    this.heading = heading;
    this.type = type;
    this.values = values;
    this.width = width;
  }

  public static TrackColumn float64(String heading, double[] values) {
    return new TrackColumn(heading, Type.FLOAT64, values, 0);
  }

  /**
   * Holds sums of a large number and a small one, and is empty where the first is NaN. A text
   * format keeps every digit of both, and any other rounds the sum to float64.
   */
  public static TrackColumn sum(String heading, double[] large, double[] small) {
    return new TrackColumn(heading, Type.SUM, new double[][] {large, small}, 0);
  }

  public static TrackColumn float32(String heading, float[] values) {
    return new TrackColumn(heading, Type.FLOAT32, values, 0);
  }

  /** Any byte but 0 is written as 1. */
  public static TrackColumn flag(String heading, byte[] values) {
    return new TrackColumn(heading, Type.FLAG, values, 0);
  }

  public static TrackColumn whole(String heading, long[] values) {
    return new TrackColumn(heading, Type.WHOLE, values, 0);
  }

  /**
   * A null value is written as an empty one.
   *
   * @param width the most characters in a value, which a format with rows of one size must know
   */
  public static TrackColumn text(String heading, String[] values, int width) {
    return new TrackColumn(heading, Type.TEXT, values, width);
  }

  String heading() {
    return heading;
  }

  Type type() {
    return type;
  }

  int width() {
    return width;
  }

  double float64At(int index) {
    return values instanceof double[][] terms
        ? terms[0][index] + terms[1][index]
        : ((double[]) values)[index];
  }

  /** Returns a sum in full, or no text if it is not known. */
  String sumAt(int index) {
    double[][] terms = (double[][]) values;
    return Double.isFinite(float64At(index))
        ? BigDecimal.valueOf(terms[0][index])
            .add(BigDecimal.valueOf(terms[1][index]))
            .setScale(SUM_DECIMALS, RoundingMode.HALF_EVEN)
            .toPlainString()
        : "";
  }

  float float32At(int index) {
    return ((float[]) values)[index];
  }

  byte flagAt(int index) {
    return (byte) (((byte[]) values)[index] == 0 ? 0 : 1);
  }

  long wholeAt(int index) {
    return ((long[]) values)[index];
  }

  String textAt(int index) {
    String text = ((String[]) values)[index];
    if (text != null && text.codePointCount(0, text.length()) > width) {
      throw new IllegalArgumentException(heading + " holds " + width + " characters, not " + text);
    }
    return text == null ? "" : text;
  }
}
