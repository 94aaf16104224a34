package org.phasetrack.recordings.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;
import java.util.zip.CRC32;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.recordings.SampleType;

/** What SDRangel records as {@code .sdriq}: one little-endian header, then I and Q. */
final class SdriqContainer implements Container {
  // These are the offsets in FileRecord::Header of SDRangel's source, and its size.
  private static final int RATE_AT = 0;
  private static final int TUNING_AT = 4;
  private static final int TIME_AT = 12;
  private static final int BITS_AT = 20;
  private static final int CRC_AT = 28;
  private static final int HEADER_BYTES = 32;

  private final Source source;
  private final Header header;
  private final Optional<Instant> startTime;
  private CaptureSegment only;

  SdriqContainer(Source source, ReadOptions options) throws IOException {
    if (!recognises(source)) {
      throw new IOException(
          "The SDRangel header is damaged, or is of the old kind with no checksum. To read the file"
              + " as raw samples, give --header-bytes 32 (24 if old), --sample-rate and --format"
              + " cs16 (cs32 if it was recorded with 24 bits).");
    }
    this.source = source;
    ByteBuffer head = head(source);
    // Samples of 24 bits lie in the low bits of 32.
    SampleType type = SampleType.parse(head.getInt(BITS_AT) == 16 ? "cs16" : "cs32");
    double rate = (double) Integer.toUnsignedLong(head.getInt(RATE_AT));
    header = options.header("SDRangel", type, 1, rate);
    long tuning = head.getLong(TUNING_AT);
    only = new CaptureSegment(Source.ENDLESS, tuning > 0 ? (double) tuning : Double.NaN, 0);
    // Older versions write Unix seconds, and newer ones milliseconds.
    long time = head.getLong(TIME_AT);
    startTime =
        Utc.of((double) time, 0)
            .or(() -> Utc.of((double) Math.floorDiv(time, 1000), Math.floorMod(time, 1000) / 1e3));
    source.skip(HEADER_BYTES);
  }

  /** The header has no signature, but its checksum serves as one. */
  static boolean recognises(Source source) throws IOException {
    ByteBuffer head = head(source);
    if (head.limit() < HEADER_BYTES) {
      return false;
    }
    CRC32 crc = new CRC32();
    crc.update(head.slice(0, CRC_AT));
    int bits = head.getInt(BITS_AT);
    return (int) crc.getValue() == head.getInt(CRC_AT) && (bits == 16 || bits == 24);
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
  public CaptureSegment next() {
    CaptureSegment segment = only;
    only = null;
    return segment;
  }

  @Override
  public Optional<Instant> startTime() {
    return startTime;
  }

  private static ByteBuffer head(Source source) throws IOException {
    return source.peek(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }
}
