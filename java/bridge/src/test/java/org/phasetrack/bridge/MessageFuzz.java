package org.phasetrack.bridge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.phasetrack.bridge.wire.Items;
import org.phasetrack.bridge.wire.StreamMessage;
import org.phasetrack.core.Output;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Channel;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.Tag;

/**
 * For bench/fuzz.sh: any frame, as samples with tags or as a command, is used or gets a short
 * refusal on one line. Tags that are read are written back as they came.
 */
public final class MessageFuzz {
  private static final Settings SETTINGS =
      Settings.builder().sampleRate(48000).bandwidth(2000).build();
  private static final List<Output> OUTPUTS = List.of(Output.FREQUENCY, Output.PHASE);
  private static final List<String> VALUES =
      List.of(
          "00",
          "0300000001",
          "0440e7700000000000",
          "0c000000020b000000006553f100043fd0000000000000",
          "08000000020d0000000000000001043fd0000000000000",
          "0a080000000201003f80000040000000",
          "09070200016105000000000000000000000000000000000906");

  private MessageFuzz() {}

  public static void main(String[] args) throws IOException {
    for (String value : VALUES) {
      byte[] pmt = HexFormat.of().parseHex(value);
      for (String key : Channel.TAG_KEYS) {
        Tag tag = new Tag(1, join(new PmtWriter().symbol(key), pmt, Pmt.FALSE));
        byte[] frame = StreamMessage.write(7, List.of(tag), ByteBuffer.allocate(32));
        Files.write(Path.of(args[0], key + value), frame);
      }
      for (String key : List.of("reset", "seed", "bandwidth", "noise_autocorrelation")) {
        Files.write(Path.of(args[0], key + value), join(new PmtWriter().key(key), pmt, Pmt.NIL));
      }
    }
  }

  public static void fuzzerTestOneInput(byte[] frame) {
    refusedClearlyOr(() -> StreamMessage.parse(frame, false));
    refusedClearlyOr(() -> track(StreamMessage.parse(frame, true)));
    refusedClearlyOr(() -> batch().channel().obey(Command.parse(Pmt.of(frame))));
  }

  private interface Use {
    void run() throws BadMessage;
  }

  private static void track(StreamMessage message) throws BadMessage {
    byte[] frame = StreamMessage.write(message.index(), message.tags(), message.samples().slice());
    StreamMessage again = StreamMessage.parse(frame, true);
    require(
        Arrays.equals(frame, StreamMessage.write(again.index(), again.tags(), again.samples())),
        "a message changed on its way through");

    Batch batch = batch();
    batch.feed(message);
    for (Items items : batch.take(message.index())) {
      require(items.count() == message.count(), "samples were lost");
      require(items.tags().stream().allMatch(tag -> tag.index() < items.count()), "a stray tag");
    }
    require(Double.isFinite(batch.channel().tracker().frequency()), "frequency is not finite");
  }

  private static Batch batch() {
    return new Batch(SETTINGS, OUTPUTS, true, MessageFuzz::requireClear);
  }

  private static byte[] join(PmtWriter start, byte[] middle, int end) {
    byte[] head = start.toBytes();
    return ByteBuffer.allocate(head.length + middle.length + 1)
        .put(head)
        .put(middle)
        .put((byte) end)
        .array();
  }

  private static void refusedClearlyOr(Use use) {
    try {
      use.run();
    } catch (BadMessage | SettingException refused) {
      requireClear(refused.getMessage());
    }
  }

  private static void requireClear(String words) {
    require(words.length() < 600 && words.chars().noneMatch(Character::isISOControl), words);
  }

  private static void require(boolean sound, String fault) {
    if (!sound) {
      throw new AssertionError(fault);
    }
  }
}
