package org.phasetrack.bridge.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.Tag;

/**
 * What a stock ZeroMQ stream block sends, a tag header if Pass Tags is on and then items, and how
 * much of it has been read.
 */
public final class StreamMessage {
  static final int SAMPLE_SIZE = 8;

  /** The tags of a message may take this many bytes, or an eighth of it if that is more. */
  private static final int MAX_HEADER_SIZE = 1 << 20;

  private static final short MAGIC = 0x5FF0;
  private static final byte VERSION = 1;
  private static final int FIXED_HEADER_SIZE = 19;

  private final long index;
  private final List<Tag> tags;
  private final int strayTags;
  private final ByteBuffer samples;
  private int nextTag;

  /** Sorts the tags, and leaves out those that sit on no sample of the message. */
  private StreamMessage(long index, List<Tag> listed, ByteBuffer samples) {
    this.index = index;
    this.samples = samples;
    tags =
        listed.stream()
            .filter(tag -> tag.index() >= 0 && tag.index() < count())
            .sorted(Comparator.comparingLong(Tag::index))
            .toList();
    strayTags = listed.size() - tags.size();
  }

  /** Reads a message of samples, which must have a header if and only if {@code tagged}. */
  public static StreamMessage parse(byte[] frame, boolean tagged) throws BadMessage {
    ByteBuffer in = ByteBuffer.wrap(frame).order(LITTLE_ENDIAN);
    if (tagged && in.hasRemaining()) {
      return parseTagged(in);
    }
    if (hasMagic(in) && isTagged(frame)) {
      throw new BadMessage(
          "it starts with a tag header, so the sender has Pass Tags on. Add --pass-tags, or set"
              + " Pass Tags to No in the sender.");
    }
    requireWholeSamples(in);
    return new StreamMessage(0, List.of(), in);
  }

  /** Writes a header, with tags that are indexed from the first item, and then the items. */
  public static byte[] write(long index, List<Tag> tags, ByteBuffer items) {
    int size = FIXED_HEADER_SIZE + items.remaining();
    for (Tag tag : tags) {
      size += Long.BYTES + tag.body().length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).order(LITTLE_ENDIAN);
    out.putShort(MAGIC).put(VERSION).putLong(index).putLong(tags.size());
    for (Tag tag : tags) {
      out.putLong(index + tag.index()).put(tag.body());
    }
    return out.put(items).array();
  }

  /** Returns this unread message with its indices in samples, if they count vectors of a length. */
  StreamMessage inSamples(int length) {
    return length == 1
        ? this
        : new StreamMessage(
            index * length,
            tags.stream().map(tag -> tag.at(tag.index() * length)).toList(),
            samples);
  }

  /** Returns the index of the first item in the sender's stream; 0 without a header. */
  public long index() {
    return index;
  }

  /** Returns all the tags in order, each indexed from the message's first item. */
  public List<Tag> tags() {
    return tags;
  }

  /** Returns how many tags were left out because they sit on no sample of this message. */
  int strayTags() {
    return strayTags;
  }

  /** Returns the samples, as complex float32. Its position is how far they have been read. */
  public ByteBuffer samples() {
    return samples;
  }

  /** Returns the tags on the next sample to be read, unless they have been taken already. */
  public List<Tag> takeTags() {
    int first = nextTag;
    while (nextTagged() == position()) {
      nextTag++;
    }
    return tags.subList(first, nextTag);
  }

  /** Returns the index of the first tag that has not been taken; the largest long if none. */
  public long nextTagged() {
    return nextTag < tags.size() ? tags.get(nextTag).index() : Long.MAX_VALUE;
  }

  /** Returns how many samples there are in all. */
  public int count() {
    return samples.limit() / SAMPLE_SIZE;
  }

  /** Returns how many samples have been read. */
  public int position() {
    return samples.position() / SAMPLE_SIZE;
  }

  private static StreamMessage parseTagged(ByteBuffer in) throws BadMessage {
    if (!hasMagic(in)) {
      throw new BadMessage(
          "it has no tag header, so the sender has Pass Tags off. Leave out --pass-tags, or set"
              + " Pass Tags to Yes in the sender.");
    }
    requireHeaderBytes(in, FIXED_HEADER_SIZE);
    int version = Byte.toUnsignedInt(in.position(Short.BYTES).get());
    if (version != VERSION) {
      throw new BadMessage("its tag header is version " + version + ", and only 1 is known.");
    }
    long index = in.getLong();
    List<Tag> tags = new ArrayList<>();
    for (long left = in.getLong(); left != 0; left--) {
      tags.add(readTag(in, index));
    }
    requireWholeSamples(in);
    return new StreamMessage(index, tags, in.slice());
  }

  private static Tag readTag(ByteBuffer in, long first) throws BadMessage {
    requireHeaderBytes(in, Long.BYTES);
    long index = in.getLong() - first;
    int start = in.position();
    for (int part = 0; part < 3; part++) {
      Pmt.read(in);
    }
    int limit = Math.max(MAX_HEADER_SIZE, in.limit() / 8);
    if (in.position() > limit) {
      throw new BadMessage(
          "its tags take more than the limit of " + limit + " bytes in one message.");
    }
    byte[] body = new byte[in.position() - start];
    in.get(start, body);
    return new Tag(index, body);
  }

  private static boolean hasMagic(ByteBuffer in) {
    return in.limit() >= Short.BYTES && in.getShort(0) == MAGIC;
  }

  /** Samples may start with the magic by chance, but then they are no whole header. */
  private static boolean isTagged(byte[] frame) {
    try {
      parse(frame, true);
      return true;
    } catch (BadMessage e) {
      return false;
    }
  }

  private static void requireHeaderBytes(ByteBuffer in, int count) throws BadMessage {
    if (in.remaining() < count) {
      throw new BadMessage("its tag header is truncated.");
    }
  }

  private static void requireWholeSamples(ByteBuffer in) throws BadMessage {
    if (in.remaining() % SAMPLE_SIZE != 0) {
      throw new BadMessage(
          "its payload of "
              + in.remaining()
              + " bytes is not whole samples. Send complex float32, 8 bytes a sample.");
    }
  }
}
