package org.phasetrack.bridge.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.Tag;

/** The edges of the format. tests/test_bridge_faults.py checks it against GNU Radio's own. */
class StreamMessageTest {
  private static final String ONE_TAG = "f05f01 0000000000000000 0100000000000000 ";

  @Test
  void readsAndWritesWhatAStockSinkSent() throws BadMessage {
    byte[] frame =
        hex(
            ONE_TAG
                + "0100000000000000 02000772785f74696d65"
                + " 0c000000020b000000006553f100043fd0000000000000 01"
                + " 0000803f 00000040 00004040 00008040");
    StreamMessage message = StreamMessage.parse(frame, true);
    Tag tag = message.tags().get(0);
    assertEquals(1, tag.index());
    assertEquals("rx_time", tag.key());
    assertArrayEquals(new double[] {1700000000, 0.25}, tag.numbers());
    assertEquals(3, message.samples().order(LITTLE_ENDIAN).getFloat(8));
    assertArrayEquals(frame, StreamMessage.write(0, message.tags(), message.samples()));
  }

  @Test
  void samplesThatStartLikeAHeaderAreSamples() throws BadMessage {
    assertEquals(3, StreamMessage.parse(hex("f05f013f" + "0000803f".repeat(5)), false).count());
  }

  @Test
  void tagsAreSortedAndThoseOutsideTheMessageLeftOut() throws BadMessage {
    Tag tag = new Tag(0, hex("010101"));
    List<Tag> tags = List.of(tag.at(1), tag.at(2), tag.at(-1), tag);
    StreamMessage message =
        StreamMessage.parse(StreamMessage.write(9, tags, ByteBuffer.allocate(16)), true);
    assertEquals(List.of(0L, 1L), message.tags().stream().map(Tag::index).toList());
    assertEquals(2, message.strayTags());
  }

  @ParameterizedTest
  @CsvSource({
    "0cffffffff, truncated",
    "0a0bffffffff00, truncated",
    "02ffff00, truncated",
    "0a0c0000000000, unknown type 12",
    "ff, unknown type code 255"
  })
  void aCountThatLiesOrAnUnknownTypeIsRefused(String value, String words) {
    byte[] frame = hex(ONE_TAG + "0000000000000000 01" + value);
    String said =
        assertThrows(BadMessage.class, () -> StreamMessage.parse(frame, true)).getMessage();
    assertTrue(said.contains(words), said);
  }

  @Test
  void depthIsLimitedButLengthIsNot() throws BadMessage {
    assertEquals(1, Pmt.of(hex("0c00000001".repeat(64) + "06")).items().size());
    assertThrows(BadMessage.class, () -> Pmt.of(hex("0c00000001".repeat(65) + "06")));
    assertThrows(BadMessage.class, () -> Pmt.of(hex("07".repeat(100_000))));
    Pmt list = Pmt.of(hex("0700".repeat(100_000) + "06"));
    assertThrows(BadMessage.class, list::entries);
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
