package org.phasetrack.stream;

import java.nio.ByteBuffer;

/** A stream tag: where it sits, and its key, value and source as they were serialised. */
public final class Tag {
  private final long index;
  private final byte[] body;

  public Tag(long index, byte[] body) {
    this.index = index;
    this.body = body;
  }

  public long index() {
    return index;
  }

  public byte[] body() {
    return body;
  }

  public Tag at(long otherIndex) {
    return new Tag(otherIndex, body);
  }

  /** Returns the key's name, or nothing if it is not a symbol. */
  public String key() {
    try {
      return Pmt.read(ByteBuffer.wrap(body)).symbol().orElse("");
    } catch (BadMessage e) {
      throw new IllegalStateException("A tag is checked before it is made.", e);
    }
  }

  /** Returns the numbers in the value, as {@link #numbersIn} does. */
  public double[] numbers() {
    try {
      ByteBuffer in = ByteBuffer.wrap(body);
      Pmt.read(in);
      return numbersIn(Pmt.read(in));
    } catch (BadMessage e) {
      throw new IllegalStateException("A tag is checked before it is made.", e);
    }
  }

  /** Returns the numbers in a tag's value; none if it holds anything else, or too many. */
  public static double[] numbersIn(Pmt value) {
    try {
      return value.numbers().orElse(new double[0]);
    } catch (BadMessage e) {
      return new double[0];
    }
  }
}
