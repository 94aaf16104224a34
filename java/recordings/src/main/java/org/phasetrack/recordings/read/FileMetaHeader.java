package org.phasetrack.recordings.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.phasetrack.recordings.SampleType;
import org.phasetrack.recordings.SampleType.Kind;
import org.phasetrack.stream.Stamp;

/**
 * The header of one File Meta segment: two serialised PMT dictionaries, the first of fixed size.
 *
 * <p>A value is found by the bytes of its key, so that tags of any type may lie between.
 *
 * @param length the bytes in the header itself
 * @param bytes the bytes in its segment
 * @param rate {@code rx_rate}, or NaN if that is not a rate
 * @param frequency {@code rx_freq}, or NaN
 * @param stamp {@code rx_time}, or null if that is not a time
 */
record FileMetaHeader(
    long length,
    SampleType type,
    long itemBytes,
    long bytes,
    double rate,
    double frequency,
    Stamp stamp) {
  /** This is GNU Radio's METADATA_HEADER_SIZE. */
  static final int FIXED_BYTES = 149;

  /** The bytes in each of GNU Radio's file types. The last two are floats. */
  private static final int[] WIDTHS = {1, 2, 4, 4, 8, 4, 8};

  private static final String TWO_ITEMS = "\f\0\0\0\2";

  /** Returns whether some bytes, as Latin-1, start as a header does. */
  static boolean begins(String text) {
    return text.startsWith("\7\2\0", 1) && start(text, FIXED_BYTES).contains(key("strt"));
  }

  /** Reads the header at the start of some bytes, as Latin-1. Returns null if it is unsound. */
  static FileMetaHeader parse(String text) {
    String fixed = start(text, FIXED_BYTES);
    double length = value(fixed, "strt");
    double type = value(fixed, "type");
    double itemBytes = value(fixed, "size");
    double bytes = value(fixed, "bytes");
    if (!begins(fixed)
        || !(length >= FIXED_BYTES && type >= 0 && type < WIDTHS.length)
        || !(itemBytes >= 1 && bytes >= 0)) {
      return null;
    }
    double rate = value(fixed, "rx_rate");
    int time = after(fixed, key("rx_time") + TWO_ITEMS);
    Stamp stamp = new Stamp(number(fixed, time), number(fixed, time + 9));
    return new FileMetaHeader(
        (long) length,
        new SampleType(
            fixed.contains(key("cplx") + "\0"),
            type >= WIDTHS.length - 2 ? Kind.FLOAT : Kind.SIGNED,
            WIDTHS[(int) type],
            ByteOrder.LITTLE_ENDIAN),
        (long) itemBytes,
        (long) bytes,
        rate > 0 && Double.isFinite(rate) ? rate : Double.NaN,
        value(start(text, (int) length), "rx_freq"),
        Double.isFinite(stamp.seconds() + stamp.fraction()) ? stamp : null);
  }

  /**
   * Returns whether the stamp is the one that the sink starts with, until a radio gives it another.
   */
  boolean startsAtZero() {
    return new Stamp(0, 0).equals(stamp);
  }

  private static String start(String text, int count) {
    return text.substring(0, Math.min(count, text.length()));
  }

  private static String key(String name) {
    return "\2\0" + (char) name.length() + name;
  }

  private static int after(String text, String marker) {
    int at = text.indexOf(marker);
    return at < 0 ? text.length() : at + marker.length();
  }

  private static double value(String text, String name) {
    return number(text, after(text, key(name)));
  }

  /** Returns the PMT at an index if it is a number, else NaN. */
  private static double number(String text, int at) {
    if (at >= text.length()) {
      return Double.NaN;
    }
    ByteBuffer bytes =
        StandardCharsets.ISO_8859_1.encode(text.substring(at + 1, Math.min(text.length(), at + 9)));
    return switch (bytes.remaining() < (text.charAt(at) == 3 ? 4 : 8) ? 0 : text.charAt(at)) {
      case 0x03 -> bytes.getInt();
      case 0x04 -> bytes.getDouble();
      case 0x0b, 0x0d -> (double) bytes.getLong();
      default -> Double.NaN;
    };
  }
}
