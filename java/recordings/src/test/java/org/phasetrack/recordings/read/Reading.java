package org.phasetrack.recordings.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** All that a recording gave when it was read. */
public final class Reading implements Recording.Listener {
  public final List<String> warnings = new ArrayList<>();
  final List<String> beginnings = new ArrayList<>();
  public Recording recording;
  public float[] values = new float[0];

  private Reading() {}

  public static Reading of(Path path) throws IOException {
    return of(path, new ReadOptions());
  }

  static Reading of(Path path, ReadOptions options) throws IOException {
    return of(path, options, 0, Long.MAX_VALUE);
  }

  static Reading of(Path path, ReadOptions options, long start, long end) throws IOException {
    Reading reading = new Reading();
    return reading.read(Recording.open(path, options, reading.warnings::add), start, end);
  }

  /** Reads from a pipe that delivers its bytes in ragged pieces. */
  static Reading piped(byte[] bytes, ReadOptions options, long start, long end) throws IOException {
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    SplittableRandom random = new SplittableRandom(bytes.length);
    ReadableByteChannel pipe =
        new ReadableByteChannel() {
          @Override
          public int read(ByteBuffer into) throws IOException {
            byte[] piece = in.readNBytes(Math.min(into.remaining(), 1 + random.nextInt(300)));
            into.put(piece);
            return piece.length == 0 ? -1 : piece.length;
          }

          @Override
          public boolean isOpen() {
            return true;
          }

          @Override
          public void close() {}
        };
    Reading reading = new Reading();
    return reading.read(Recording.open(pipe, options, reading.warnings::add), start, end);
  }

  static Reading piped(byte[] bytes, ReadOptions options) throws IOException {
    return piped(bytes, options, 0, Long.MAX_VALUE);
  }

  public boolean warned(String words) {
    return warnings.size() == 1 && warnings.get(0).contains(words);
  }

  @Override
  public void begin(long index, double frequency) {
    beginnings.add(index + "@" + frequency);
  }

  @Override
  public void samples(float[] block, int count) {
    int length = recording.isComplex() ? 2 * count : count;
    values = Arrays.copyOf(values, values.length + length);
    System.arraycopy(block, 0, values, values.length - length, length);
  }

  private Reading read(Recording opened, long start, long end) throws IOException {
    recording = opened;
    try (opened) {
      opened.read(start, end, this);
    }
    return this;
  }
}
