package org.phasetrack.recordings.decode;

import com.jcraft.jogg.Packet;
import com.jcraft.jogg.Page;
import com.jcraft.jogg.StreamState;
import com.jcraft.jogg.SyncState;
import com.jcraft.jorbis.Comment;
import com.jcraft.jorbis.DspState;
import com.jcraft.jorbis.Info;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.phasetrack.recordings.SampleType;

/**
 * Ogg Vorbis, through JOrbis, a page at a time. Each page has a checksum and the number of its last
 * sample, so a damaged one is a gap of the right length. The sizes here are those of RFC 3533.
 */
public final class Vorbis implements Audio {
  /** No page is longer, so the last so many bytes of a file hold the start of its last page. */
  public static final int LONGEST_PAGE = 65307;

  /** The number of a page's last sample lies so many bytes into it. */
  private static final int POSITION = 6;

  private static final int HEADER_PACKETS = 3;
  private static final int READ_BYTES = 4096;
  private static final SampleType TYPE = SampleType.parse("rf32_le");
  private static final String CURE = " Fetch it again, or check it with ogginfo.";

  private final SyncState sync = new SyncState();
  private final StreamState stream = new StreamState();
  private final Page page = new Page();
  private final Packet packet = new Packet();
  private final Info info = new Info();
  private final Consumer<String> warnings;
  private final int serial;
  private final Layout layout;
  private InputStream input;
  private DspState synthesis;
  private com.jcraft.jorbis.Block block;
  private boolean started;
  private boolean ended;
  private boolean hole;
  private boolean toldOfDamage;

  /** The number in the file of the recording's first sample. */
  private long origin;

  private long expected;

  /**
   * Reads the headers.
   *
   * @param tail the file's last bytes, which give its length; none for a pipe
   */
  public Vorbis(InputStream in, ByteBuffer tail, Consumer<String> warnings) throws IOException {
    input = in;
    this.warnings = warnings;
    sync.init();
    if (!nextPage()) {
      throw damagedHeader();
    }
    serial = page.serialno();
    stream.init(serial);
    try {
      readHeaders();
      restart();
    } catch (RuntimeException nonsense) {
      throw damagedHeader();
    }
    layout = new Layout("Ogg Vorbis", TYPE, info.channels, info.rate, lastPosition(tail));
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void resume(InputStream rest) {
    input = rest;
    sync.reset();
  }

  @Override
  public Block next() throws IOException {
    while (!ended && nextOwnPage()) {
      ended = page.eos() != 0;
      ByteBuffer bytes;
      try {
        bytes = decodePage();
      } catch (RuntimeException nonsense) {
        throw new IOException(
            "The Ogg file's sound cannot be decoded after sample " + expected + "." + CURE,
            nonsense);
      }
      Block placed = bytes.hasRemaining() ? place(bytes) : null;
      if (placed != null && placed.bytes().hasRemaining()) {
        return placed;
      }
    }
    if (!ended) {
      warnings.accept("The Ogg file is cut short: it has no last page. Reading what is there.");
    } else if (nextPage() && page.bos() != 0) {
      warnings.accept(
          "The Ogg file holds several recordings in a chain, and only the first is read. To join"
              + " them, make it a WAV with oggdec.");
    }
    return null;
  }

  /** Finds where a page's samples lie, and drops those that only pad the first or the last. */
  private Block place(ByteBuffer bytes) {
    int frameBytes = info.channels * TYPE.bytes();
    long count = bytes.remaining() / frameBytes;
    long index = expected;
    if (hole) {
      index = Math.max(expected + 1, page.granulepos() - origin - count);
      if (!toldOfDamage) {
        warnings.accept(
            ("The Ogg file is damaged, first at sample " + expected + ". What cannot be decoded")
                + (" counts as lost." + CURE));
      }
      toldOfDamage = true;
      // The last page is padded, so after a hole its samples cannot be placed.
      bytes.limit(ended ? 0 : bytes.limit());
    } else if (!started && !ended) {
      long first = page.granulepos() - count;
      origin = Math.max(0, first);
      bytes.position((int) Math.min(count, origin - first) * frameBytes);
    } else if (ended) {
      bytes.limit(
          (int) Math.max(0, Math.min(count, page.granulepos() - origin - index)) * frameBytes);
    }
    started = true;
    hole = false;
    expected = index + bytes.remaining() / frameBytes;
    return new Block(index, bytes.slice(), Double.NaN);
  }

  private ByteBuffer decodePage() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    float[][][] sound = new float[1][][];
    int[] starts = new int[info.channels];
    stream.pagein(page);
    for (int found; (found = stream.packetout(packet)) != 0; ) {
      if (found < 0) {
        // The packet after a hole must not be overlapped with the one before.
        hole = true;
        restart();
      } else if (block.synthesis(packet) == 0) {
        synthesis.synthesis_blockin(block);
        int count = Math.max(0, synthesis.synthesis_pcmout(sound, starts));
        ByteBuffer bytes = ByteBuffer.allocate(count * info.channels * TYPE.bytes());
        bytes.order(TYPE.order());
        for (int i = 0; i < count; i++) {
          for (int channel = 0; channel < info.channels; channel++) {
            bytes.putFloat(sound[0][channel][starts[channel] + i]);
          }
        }
        out.writeBytes(bytes.array());
        synthesis.synthesis_read(count);
      }
    }
    return ByteBuffer.wrap(out.toByteArray());
  }

  private void readHeaders() throws IOException {
    Comment comment = new Comment();
    info.init();
    comment.init();
    stream.pagein(page);
    for (int read = 0; read < HEADER_PACKETS; ) {
      int found = stream.packetout(packet);
      if (found == 0 && nextOwnPage()) {
        stream.pagein(page);
      } else if (found > 0 && info.synthesis_headerin(comment, packet) >= 0) {
        read++;
      } else {
        throw damagedHeader();
      }
    }
  }

  private void restart() {
    synthesis = new DspState();
    synthesis.synthesis_init(info);
    block = new com.jcraft.jorbis.Block(synthesis);
  }

  private boolean nextOwnPage() throws IOException {
    while (nextPage()) {
      if (page.serialno() == serial) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next page whose checksum is right, and returns false if there is none. */
  private boolean nextPage() throws IOException {
    for (int found; (found = sync.pageout(page)) <= 0; ) {
      if (found == 0) {
        int offset = sync.buffer(READ_BYTES);
        int count = input.read(sync.data, offset, READ_BYTES);
        if (count < 0) {
          return false;
        }
        sync.wrote(count);
      }
    }
    return true;
  }

  private static long lastPosition(ByteBuffer tail) {
    String text = StandardCharsets.ISO_8859_1.decode(tail.duplicate()).toString();
    int at = text.lastIndexOf("OggS\0", text.length() - POSITION - Long.BYTES);
    long position = at < 0 ? -1 : tail.order(ByteOrder.LITTLE_ENDIAN).getLong(at + POSITION);
    return position > 0 ? position : -1;
  }

  private static IOException damagedHeader() {
    return new IOException("The Ogg file's header is cut short or damaged." + CURE);
  }
}
