package org.phasetrack.recordings;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.phasetrack.core.Quantity;
import org.phasetrack.recordings.SampleType.Kind;

/**
 * What GNU Radio's File Meta Sink writes: segments, each with a header before it or in a file of
 * headers. A header is two serialised PMT dictionaries, the first of fixed size.
 *
 * <p>A value is found by the bytes of its key, so that tags of any type may lie between.
 */
final class FileMetaContainer implements Container {
  private static final int FIXED_BYTES = 149;

  /** The bytes in each of GNU Radio's file types. The last two are floats. */
  private static final int[] WIDTHS = {1, 2, 4, 4, 8, 4, 8};

  private static final String TWO_ITEMS = "\f\0\0\0\2";

  private record Entry(
      SampleType type,
      long itemBytes,
      long bytes,
      double rate,
      double frequency,
      double seconds,
      double fraction) {}

  private final Source headers;
  private final Source source;
  private final Consumer<String> warnings;
  private final Header header;
  private Entry entry;
  private boolean started;

  /** The sink's clock does not advance over a segment that a tag ends. This is its lag. */
  private double missedItems;

  /** Reads {@code source} by {@code headers}, which are the same unless they are detached. */
  FileMetaContainer(Source headers, Source source, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    this.headers = headers;
    this.source = source;
    this.warnings = warnings;
    entry = readEntry();
    if (entry == null) {
      throw new IOException(
          "The File Meta Sink header is cut short or damaged. To read the file as raw samples, give"
              + " --header-bytes (usually 150, or 0 if detached), --format and --sample-rate.");
    }
    long channels = Math.max(1, entry.itemBytes / entry.type.bytes());
    header = options.header("GNU Radio metadata", entry.type, channels, entry.rate);
  }

  static boolean recognises(Source source) throws IOException {
    String head = source.peekText(FIXED_BYTES);
    return head.startsWith("\7\2\0", 1) && head.contains(key("strt"));
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public Segment next() throws IOException {
    long jump = 0;
    if (started) {
      Entry before = entry;
      entry = readEntry();
      if (entry == null) {
        if (source.peek(1).hasRemaining()) {
          stop("a header is damaged, or gives the wrong size");
        }
        return null;
      }
      if (!entry.type.equals(before.type) || Double.compare(entry.rate, before.rate) != 0) {
        stop("the samples change to " + entry.type + " at " + Quantity.format(entry.rate) + " Hz");
        return null;
      }
      jump = jumpFrom(before);
    }
    started = true;
    // The sink writes a segment's size when it ends, so a crash leaves the last at 0.
    return new Segment(entry.bytes == 0 ? Source.ENDLESS : entry.bytes, entry.frequency, jump);
  }

  private void stop(String why) {
    warnings.accept(
        "Stopping at byte "
            + source.position()
            + ", where "
            + why
            + ". Give --header-bytes and --format to read the rest as raw samples.");
  }

  private long jumpFrom(Entry before) {
    double items = (double) before.bytes / before.itemBytes;
    double elapsed = (entry.seconds - before.seconds) + (entry.fraction - before.fraction);
    if (elapsed == 0) {
      missedItems += items;
      return 0;
    }
    long jump = Math.round(elapsed * entry.rate - items);
    if (jump != 0) {
      jump = Math.round(elapsed * entry.rate - items - missedItems);
      missedItems = 0;
    }
    return jump;
  }

  /** Reads the next header that has samples, or the last one; null if there is no sound header. */
  private Entry readEntry() throws IOException {
    Entry found;
    do {
      found = recognises(headers) ? parse() : null;
    } while (found != null && found.bytes == 0 && recognises(headers));
    return found;
  }

  private Entry parse() throws IOException {
    String fixed = headers.peekText(FIXED_BYTES);
    double length = value(fixed, "strt");
    double type = value(fixed, "type");
    double itemBytes = value(fixed, "size");
    double bytes = value(fixed, "bytes");
    if (!(length >= FIXED_BYTES && type >= 0 && type < WIDTHS.length)
        || !(itemBytes >= 1 && bytes >= 0)) {
      return null;
    }
    String extra = headers.peekText((int) Math.min(length, Source.CAPACITY));
    if (headers.skip((long) length) < (long) length) {
      return null;
    }
    int time = after(fixed, key("rx_time") + TWO_ITEMS);
    return new Entry(
        new SampleType(
            fixed.contains(key("cplx") + "\0"),
            type >= WIDTHS.length - 2 ? Kind.FLOAT : Kind.SIGNED,
            WIDTHS[(int) type],
            ByteOrder.LITTLE_ENDIAN),
        (long) itemBytes,
        (long) bytes,
        value(fixed, "rx_rate"),
        value(extra, "rx_freq"),
        number(fixed, time),
        number(fixed, time + 9));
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
