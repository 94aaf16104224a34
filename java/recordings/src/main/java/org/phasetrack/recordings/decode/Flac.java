package org.phasetrack.recordings.decode;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jflac.ChannelData;
import org.jflac.FLACDecoder;
import org.jflac.FrameListener;
import org.jflac.frame.Frame;
import org.jflac.frame.Header;
import org.jflac.metadata.Metadata;
import org.phasetrack.recordings.SampleType;

/**
 * FLAC, through jFLAC. Each frame has a checksum and says where it belongs, so a damaged one is a
 * gap of the right length. The sizes here are those of RFC 9639.
 */
public final class Flac implements Audio {
  /** The signature, the first metadata block's header, and that block, STREAMINFO. */
  private static final int OPENING_BYTES = 42;

  /** Here lie 20 bits of rate, 3 of channels less one, 5 of bits less one, and 36 of length. */
  private static final int FACTS = 18;

  private static final long LENGTH_MASK = (1L << 36) - 1;
  private static final int LAST_BLOCK = 0x80;

  /** jFLAC decodes no wider samples. */
  private static final int MOST_BITS = 24;

  private static final String CURE = " Fetch it again, or check it with flac --test.";

  private final byte[] opening;
  private final Layout layout;
  private final int bits;
  private final Consumer<String> warnings;
  private InputStream input;
  private FLACDecoder decoder;

  /** Whether a frame has begun and failed since the last sound one. */
  private boolean brokeOff;

  private boolean wrongChecksum;
  private boolean toldOfDamage;

  /** The number in the file of the recording's first sample, or -1 before that. */
  private long origin = -1;

  private long expected;

  /** Reads the metadata, from the signature on. */
  public Flac(InputStream in, Consumer<String> warnings) throws IOException {
    this.warnings = warnings;
    opening = in.readNBytes(OPENING_BYTES);
    ByteBuffer fields = ByteBuffer.wrap(opening);
    if (opening.length < OPENING_BYTES
        || (fields.getInt(4) & Integer.MAX_VALUE) != OPENING_BYTES - 8) {
      throw damagedHeader();
    }
    long facts = fields.getLong(FACTS);
    bits = (int) ((facts >>> 36) & 31) + 1;
    if (bits > MOST_BITS) {
      throw new IOException(
          ("The FLAC has samples of " + bits + " bits, and at most " + MOST_BITS + " are read.")
              + " Make it a WAV with flac --decode.");
    }
    SampleType type =
        new SampleType(false, SampleType.Kind.SIGNED, (bits + 7) / 8, ByteOrder.LITTLE_ENDIAN);
    long length = facts & LENGTH_MASK;
    int channels = (int) ((facts >>> 41) & 7) + 1;
    layout = new Layout("FLAC", type, channels, (double) (facts >>> 44), length > 0 ? length : -1);
    skipMetadata(in, opening[4]);
    // The library gets STREAMINFO alone, with no length, since it goes astray once that is reached.
    opening[4] |= (byte) LAST_BLOCK;
    fields.putLong(FACTS, facts & ~LENGTH_MASK);
    FlacChatter.silence();
    restart(in);
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void resume(InputStream rest) throws IOException {
    // The caller may have gone back, as far as the frame that was read last.
    expected = 0;
    restart(rest);
  }

  private void restart(InputStream rest) throws IOException {
    input = rest;
    decoder =
        new FLACDecoder(
            new SequenceInputStream(new ByteArrayInputStream(opening), unchecked(rest)));
    decoder.readStreamInfo();
    decoder.addFrameListener(new Faults());
  }

  @Override
  public Block next() throws IOException {
    Header frame = nextSoundFrame();
    if (frame == null) {
      if (expected < layout.length()) {
        warnings.accept(
            ("The FLAC is cut short or damaged: its last " + (layout.length() - expected))
                + (" samples are missing. Reading what is there." + CURE));
      }
      return null;
    }
    if (frame.channels != layout.channels()
        || frame.bitsPerSample != bits
        || frame.sampleRate != layout.sampleRate()) {
      throw new IOException(
          "The FLAC's frames and its header disagree on the rate, the channels or the bits."
              + CURE);
    }
    if (origin < 0) {
      // A piece of a stream starts at any number, but a file of known length starts at 0.
      origin = layout.length() < 0 ? frame.sampleNumber : 0;
    }
    long index = frame.sampleNumber - origin;
    if (index < expected) {
      throw new IOException(
          "The FLAC's frames overlap, so its header is damaged or two files were joined." + CURE);
    }
    if (index > expected && !toldOfDamage) {
      toldOfDamage = true;
      warnings.accept(
          ("The FLAC is damaged, first at sample " + expected + ". What cannot be decoded counts")
              + (" as lost." + CURE));
    }
    expected = index + frame.blockSize;
    return new Block(index, interleave(frame.blockSize), Double.NaN);
  }

  private Header nextSoundFrame() throws IOException {
    while (true) {
      wrongChecksum = false;
      try {
        Frame frame = decoder.readNextFrame();
        if (frame == null) {
          if (brokeOff && layout.length() < 0) {
            warnings.accept("The FLAC is cut short: it ends within a frame." + CURE);
          }
          return null;
        }
        if (!wrongChecksum) {
          brokeOff = false;
          return frame.header;
        }
      } catch (UncheckedIOException unreadable) {
        throw unreadable.getCause();
      } catch (IOException | RuntimeException nonsense) {
        // The library may be in any state. A new one starts after the bytes that this one took.
        restart(input);
      }
    }
  }

  private ByteBuffer interleave(int frames) {
    int width = layout.type().width();
    int stride = width * layout.channels();
    byte[] bytes = new byte[frames * stride];
    ChannelData[] channels = decoder.getChannelData();
    for (int channel = 0; channel < layout.channels(); channel++) {
      int[] codes = channels[channel].getOutput();
      for (int k = 0; k < width; k++) {
        for (int i = 0; i < frames; i++) {
          bytes[i * stride + channel * width + k] =
              (byte) ((codes[i] << (8 * width - bits)) >> (8 * k));
        }
      }
    }
    return ByteBuffer.wrap(bytes);
  }

  private static void skipMetadata(InputStream in, int firstFlags) throws IOException {
    try {
      for (int flags = firstFlags; (flags & LAST_BLOCK) == 0; ) {
        byte[] header = in.readNBytes(4);
        if (header.length < 4) {
          throw damagedHeader();
        }
        flags = header[0];
        in.skipNBytes(ByteBuffer.wrap(header).getInt() & 0xffffff);
      }
    } catch (EOFException early) {
      throw damagedHeader();
    }
  }

  private static IOException damagedHeader() {
    return new IOException("The FLAC's header is cut short or damaged." + CURE);
  }

  /** The library throws IOException for bad data too, so a failure to read must differ. */
  private static InputStream unchecked(InputStream in) {
    return new InputStream() {
      @Override
      public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] into, int offset, int length) {
        try {
          return in.read(into, offset, length);
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
      }
    };
  }

  /** The library tells of a wrong checksum only here, and then returns the frame as silence. */
  private final class Faults implements FrameListener {
    @Override
    public void processMetadata(Metadata metadata) {}

    @Override
    public void processFrame(Frame frame) {}

    @Override
    public void processError(String message) {
      wrongChecksum |= message.startsWith("CRC Error");
      brokeOff |= wrongChecksum || message.startsWith("ReadSubframe");
    }
  }
}
