package org.phasetrack.recordings.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.OptionalDouble;
import org.phasetrack.recordings.read.Container.Header;
import org.phasetrack.stream.SampleClock;
import org.phasetrack.stream.Stamp;

/**
 * The GPS times in a KiwiSDR's WAV, which give its true sample rate and show lost blocks.
 *
 * <p>A {@code kiwi} chunk comes before each {@code data} chunk. It holds the age of the last GPS
 * fix, a spare byte, and then the seconds of the GPS week and the nanoseconds as uint32.
 */
final class KiwiClock {
  /** The bytes in the body of a {@code kiwi} chunk. */
  static final int BYTES = 10;

  /** The receiver gives this age until its first fix, which then moves its clock. */
  private static final byte NO_FIX = (byte) 255;

  private static final double WEEK = 7 * 86400;

  /** A file's rate is measured over this many bytes, which are three minutes at 12 kHz. */
  private static final int MEASURED_IN_FILE = 1 << 23;

  /** A stream's rate is measured over this many, which delays its start by 0.7 s at 12 kHz. */
  private static final int MEASURED_IN_STREAM = 1 << 15;

  /** The rate is rounded to microhertz, which is finer than the stamps can tell it. */
  private static final double STEPS_PER_HERTZ = 1e6;

  private final SampleClock clock = new SampleClock();
  private final double rate;
  private Stamp latest;
  private boolean hadFix;
  private double weeks;

  /** A recording opens with a block left over from an earlier listener, whose time is stale. */
  private boolean running;

  KiwiClock(double rate) {
    this.rate = rate;
  }

  /**
   * What the opening stamps say.
   *
   * @param rate the true sample rate, or the header's if they do not give one
   * @param second of the GPS week at the first sample, if there was a fix
   */
  record Opening(double rate, OptionalDouble second) {}

  /**
   * Reads the opening stamps. The first block's is stale, so its time is counted back from later.
   *
   * @param source at the first {@code kiwi} chunk, where it is left
   */
  static Opening open(Source source, Header header) throws IOException {
    Source ahead = lookAhead(source);
    Stamp before = null;
    long block = 0;
    long frames = 0;
    double seconds = 0;
    long position = 0;
    OptionalDouble second = OptionalDouble.empty();
    int both = 8 + BYTES + 8;
    while (ahead.peek(both).remaining() == both
        && ahead.peekText(both).matches("(?s)kiwi.{" + (4 + BYTES) + "}data.*")) {
      ByteBuffer chunks = ahead.peek(both).order(ByteOrder.LITTLE_ENDIAN);
      Stamp stamp = stamp(chunks, 8, 0);
      // The header is out by about a hertz, which over one block is far less than half a sample.
      if (before != null && Math.abs(stamp.since(before) * header.sampleRate() - block) < 0.5) {
        frames += block;
        seconds += stamp.since(before);
        if (second.isEmpty() && chunks.get(8) != NO_FIX) {
          second =
              OptionalDouble.of(
                  stamp.seconds() + stamp.fraction() - (double) position / header.sampleRate());
        }
      }
      long size = Integer.toUnsignedLong(chunks.getInt(both - 4));
      before = stamp;
      block = size / header.frameBytes();
      position += block;
      ahead.skip(both + size);
    }
    double measured = Math.rint(frames / seconds * STEPS_PER_HERTZ) / STEPS_PER_HERTZ;
    return new Opening(measured > 0 ? measured : header.sampleRate(), second);
  }

  /**
   * Takes the body of a {@code kiwi} chunk, and returns the samples lost before its block.
   *
   * @param position the samples so far
   * @param block the samples in the block before
   */
  long jump(ByteBuffer body, long position, long block) {
    if (body.getLong(2) == 0) {
      // The receiver has no time to give yet.
      return 0;
    }
    if (latest != null && stamp(body, 0, weeks).since(latest) < -WEEK / 2) {
      weeks++;
    }
    boolean hasFix = body.get(0) != NO_FIX;
    if (hasFix != hadFix) {
      clock.forget();
    }
    boolean first = latest == null;
    hadFix = hasFix;
    latest = stamp(body, 0, weeks);
    // Only whole blocks are lost, while a new fix may move the clock by some samples.
    double lost = clock.lost(latest, position, rate, block / 2.0 / rate);
    running |= !first && lost == 0;
    return running ? Math.round(lost * rate) : 0;
  }

  private static Stamp stamp(ByteBuffer bytes, int body, double weeks) {
    return new Stamp(
        weeks * WEEK + (double) Integer.toUnsignedLong(bytes.getInt(body + 2)),
        1e-9 * (double) Integer.toUnsignedLong(bytes.getInt(body + 6)));
  }

  private static Source lookAhead(Source source) throws IOException {
    if (!source.isStream()) {
      return source.slice(source.position(), MEASURED_IN_FILE);
    }
    ByteBuffer seen = source.peek(MEASURED_IN_STREAM);
    byte[] copy = new byte[seen.remaining()];
    seen.get(copy);
    return Source.of(Channels.newChannel(new ByteArrayInputStream(copy)));
  }
}
