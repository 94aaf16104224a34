package org.phasetrack.recordings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/**
 * How a sample is stored. Integers are scaled so that full scale is 1.
 *
 * @param complex whether a sample is two values, I then Q
 * @param width the bytes in one value, 1 to 8
 */
public record SampleType(boolean complex, Kind kind, int width, ByteOrder order) {
  /** How the bits of one value are read. */
  public enum Kind {
    FLOAT,
    SIGNED,
    /** Zero lies midway between the two middle codes, as an RTL-SDR's does at 127.5. */
    UNSIGNED,
    /** Zero is the upper of the two middle codes, as in 8-bit WAV. */
    OFFSET
  }

  private static final Pattern NAME =
      Pattern.compile("([cr])(f32|f64|[isu](?:8|16|32))(?:_(le|be))?");

  /**
   * Reads one of SigMF's names, in which {@code s} may stand for {@code i} and {@code _le} may be
   * left out: {@code cf32}, {@code cs16}, {@code ru16_be}.
   *
   * @throws SettingException if it is none of them
   */
  public static SampleType parse(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new SettingException(
                    "There is no format "
                        + Quantity.quote(name)
                        + ". Give --format cf32, cf64, cs16, cs8 or cu8; rf32 or rs16 for real"
                        + " samples; or any SigMF datatype."));
  }

  public static Optional<SampleType> find(String name) {
    Matcher match = NAME.matcher(name.strip().toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return Optional.empty();
    }
    Kind kind =
        switch (match.group(2).charAt(0)) {
          case 'f' -> Kind.FLOAT;
          case 'u' -> Kind.UNSIGNED;
          default -> Kind.SIGNED;
        };
    return Optional.of(
        new SampleType(
            match.group(1).equals("c"),
            kind,
            Integer.parseInt(match.group(2).substring(1)) / 8,
            "be".equals(match.group(3)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
  }

  /** Returns the values in one sample: 2 if complex, else 1. */
  public int values() {
    return complex ? 2 : 1;
  }

  public int bytes() {
    return values() * width;
  }

  /** Returns SigMF's name for this type. */
  @Override
  public String toString() {
    String letter = kind == Kind.FLOAT ? "f" : kind == Kind.SIGNED ? "i" : "u";
    String ending = order.equals(ByteOrder.BIG_ENDIAN) ? "_be" : "_le";
    return (complex ? "c" : "r") + letter + 8 * width + (width == 1 ? "" : ending);
  }

  /** Appends values, clipping integers at full scale, and returns how many were clipped. */
  public int encode(float[] values, int count, ByteBuffer bytes) {
    bytes.order(order);
    if (kind == Kind.FLOAT) {
      for (int i = 0; i < count; i++) {
        if (width == 4) {
          bytes.putFloat(values[i]);
        } else {
          bytes.putDouble(values[i]);
        }
      }
      return 0;
    }
    double full = Math.scalb(1.0, 8 * width - 1);
    int clipped = 0;
    for (int i = 0; i < count; i++) {
      double level = Math.max(-full, Math.min(full - 1, Math.rint(values[i] * full - bias())));
      long code = (long) level ^ signFlip();
      for (int k = 0; k < width; k++) {
        bytes.put((byte) (code >> shift(k)));
      }
      clipped += Math.abs(values[i]) > 1 ? 1 : 0;
    }
    return clipped;
  }

  /** Returns the mask that turns a sign-extended unsigned code into a signed one. */
  public long signFlip() {
    return kind == Kind.SIGNED ? 0 : -1L << (8 * width - 1);
  }

  /** Returns what is added to a signed code before it is scaled. */
  public float bias() {
    return kind == Kind.UNSIGNED ? 0.5f : 0;
  }

  /** Returns the place, in bits, of one of the bytes of a value. */
  public int shift(int byteIndex) {
    return 8 * (order.equals(ByteOrder.BIG_ENDIAN) ? width - 1 - byteIndex : byteIndex);
  }
}
