package org.phasetrack.bridge;

import java.nio.ByteBuffer;
import org.phasetrack.core.Event;

/** A stream tag: where it sits, and its key, value and source as they were serialised. */
final class Tag {
  private final long index;
  private final byte[] body;

  Tag(long index, byte[] body) {
    this.index = index;
    this.body = body;
  }

  static Tag of(Event event, long index) {
    return new Tag(index, new PmtWriter().symbol(event.tagKey()).bool(true).bool(false).toBytes());
  }

  long index() {
    return index;
  }

  byte[] body() {
    return body;
  }

  Tag at(long otherIndex) {
    return new Tag(otherIndex, body);
  }

  /** Returns the key's name, or nothing if it is not a symbol. */
  String key() {
    try {
      return Pmt.read(ByteBuffer.wrap(body)).symbol().orElse("");
    } catch (BadMessage e) {
      throw new IllegalStateException("A tag is checked before it is made.", e);
    }
  }

  /** Returns the numbers in the value; none if it holds anything else, or too many. */
  double[] numbers() {
    try {
      ByteBuffer in = ByteBuffer.wrap(body);
      Pmt.read(in);
      return Pmt.read(in).numbers().orElse(new double[0]);
    } catch (BadMessage e) {
      return new double[0];
    }
  }
}
