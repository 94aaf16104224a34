package org.phasetrack.recordings.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.phasetrack.recordings.SampleType;
import org.phasetrack.recordings.read.Container.Header;

/** A first look at some samples, to tell what no header says. */
final class Probe {
  static final int FRAMES = 2048;
  static final int PLACES = 16;

  /** Lossy coding leaves the two channels of mono audio different, but by less than this. */
  private static final double SAME_POWER_RATIO = 1e-4;

  private final float[] values;

  /** Looks at some frames. */
  Probe(ByteBuffer frames, SampleType type) {
    values = new float[frames.remaining() / type.width()];
    new Decoder(type, values.length).decode(frames, values, values.length);
  }

  /** Looks at the start of a stream, or all along a file, and passes nothing. */
  static Probe of(Source source, Header header, long bytes) throws IOException {
    int frameBytes = header.frameBytes();
    long frames = Math.min(bytes, source.remaining()) / frameBytes;
    int places = source.isStream() || frames < PLACES * FRAMES ? 1 : PLACES;
    int each = (int) Math.min(frames, Math.min(FRAMES, Source.CAPACITY / frameBytes)) * frameBytes;
    if (places == 1 && !source.isStream()) {
      each = (int) Math.min(frames, Source.CAPACITY / frameBytes) * frameBytes;
    }
    ByteBuffer seen = ByteBuffer.allocate(places * each).put(source.peek(each));
    for (int place = 1; place < places; place++) {
      long offset = source.position() + frames / places * place * frameBytes;
      seen.put(source.slice(offset, each).peek(each));
    }
    return new Probe(seen.flip(), header.type());
  }

  /** Returns whether two channels hold the same sound, and so are not I and Q. */
  boolean channelsAreSame() {
    double difference = 0;
    for (int i = 0; i + 1 < values.length; i += 2) {
      difference += Math.pow((double) values[i] - values[i + 1], 2);
    }
    return difference < SAME_POWER_RATIO * variation(0);
  }

  /** Returns whether one of two channels is silent beside the other. */
  boolean isSilent(int channel) {
    return variation(channel) == 0 && variation(1 - channel) > 0;
  }

  /** Returns whether floats range as no signal does, but as other bytes read as floats do. */
  boolean isWild() {
    int[] exponents = new int[values.length];
    int count = 0;
    for (float value : values) {
      if (value != 0) {
        exponents[count++] = Math.getExponent(value);
      }
    }
    Arrays.sort(exponents, 0, count);
    return count >= 64 && exponents[count - 1 - count / 8] - exponents[count / 8] > 100;
  }

  private double variation(int channel) {
    int count = values.length / 2;
    double mean = 0;
    for (int i = 0; i < count; i++) {
      mean += values[2 * i + channel];
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += Math.pow(values[2 * i + channel] - mean / count, 2);
    }
    return sum;
  }
}
