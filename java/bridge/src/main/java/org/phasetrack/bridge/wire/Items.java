package org.phasetrack.bridge.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.phasetrack.stream.Tag;

/**
 * A run of one output's items.
 *
 * @param index of the first item in the stream
 * @param tags in order, each indexed from the first item
 * @param bytes a view of an array, from the first item to the last
 */
public record Items(long index, List<Tag> tags, ByteBuffer bytes, int itemSize) {
  static Items none(long index) {
    return new Items(index, List.of(), ByteBuffer.allocate(0), 1);
  }

  public int count() {
    return bytes.limit() / itemSize;
  }

  /** Returns the items from one place up to another, on the same memory. */
  Items slice(int from, int to) {
    List<Tag> within =
        tags.stream()
            .filter(tag -> tag.index() >= from && tag.index() < to)
            .map(tag -> tag.at(tag.index() - from))
            .toList();
    ByteBuffer part = bytes.slice(from * itemSize, (to - from) * itemSize);
    return new Items(index + from, within, part, itemSize);
  }

  /** Returns the same items on memory of their own. */
  Items copy() {
    return new Items(index, tags, ByteBuffer.wrap(toFrame(false)), itemSize);
  }

  /** Returns a new frame for a stock source block. */
  public byte[] toFrame(boolean withHeader) {
    int start = bytes.arrayOffset();
    return withHeader
        ? StreamMessage.write(index, tags, bytes.duplicate())
        : Arrays.copyOfRange(bytes.array(), start, start + bytes.limit());
  }
}
