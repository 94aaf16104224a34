package org.phasetrack.recordings.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.phasetrack.recordings.read.Container.Header;

/** Turns a source's next frames into a block of the chosen signal. Use it from one thread. */
final class BlockReader {
  private final int frameBytes;
  private final int most;
  private final ChannelChoice choice;
  private final float[] values;
  private final Decoder decoder;

  BlockReader(Header header, ChannelChoice choice) {
    this.choice = choice;
    frameBytes = header.frameBytes();
    most = Math.min(Recording.BLOCK, Source.CAPACITY / frameBytes);
    values = new float[most * choice.stride()];
    decoder = new Decoder(header.type(), values.length);
  }

  /** Decodes at most so many frames without passing them, and returns how many: 0 at the end. */
  int peek(Source source, long wanted) throws IOException {
    if (wanted == 0) {
      return 0;
    }
    ByteBuffer bytes = source.available(frameBytes);
    int count = (int) Math.min(wanted, Math.min(most, bytes.remaining() / frameBytes));
    decoder.decode(bytes, values, count * choice.stride());
    choice.extract(values, count);
    return count;
  }

  /** Returns the last block, in an array that is used again. */
  float[] values() {
    return values;
  }
}
