package org.phasetrack.recordings.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.SampleType;
import org.phasetrack.recordings.SampleType.Kind;
import org.phasetrack.recordings.Wav;
import org.phasetrack.recordings.read.Recording;

/** Writes a recording of one signal, forwards only. Use it from one thread. */
public final class SampleWriter {
  private static final int DS64_BYTES = 36;

  private final Spool spool;
  private final SampleType type;
  private final float[] real = new float[Recording.BLOCK];
  private boolean padded;
  private long clipped;

  private SampleWriter(Destination destination, SampleType type) {
    spool = new Spool(destination);
    this.type = type;
  }

  /** Writes samples with no header. */
  public static SampleWriter raw(Destination destination, SampleType type) {
    return new SampleWriter(destination, type);
  }

  /** Writes a SigMF pair. */
  public static SampleWriter sigmf(
      Destination meta, Destination data, SampleType type, double sampleRate, String description)
      throws IOException {
    new SigmfMetadataWriter(
            meta, SigmfMetadataWriter.global(type, sampleRate, description), Double.NaN)
        .finish();
    return raw(data, type);
  }

  /**
   * Writes a WAV of exactly {@code count} samples: stereo if complex, and RF64 from 2 GiB.
   *
   * @throws SettingException if WAV cannot hold the type or the rate
   */
  public static SampleWriter wav(
      Destination destination, SampleType type, double sampleRate, long count) throws IOException {
    boolean octets = type.width() == 1;
    if (type.order().equals(ByteOrder.BIG_ENDIAN) || (type.kind() == Kind.UNSIGNED) != octets) {
      throw new SettingException(
          "WAV cannot hold " + type + ". Give --format cs16, cf32, cu8, rs16 or the like.");
    }
    if (sampleRate != Math.rint(sampleRate) || sampleRate * type.bytes() > Wav.NO_SIZE) {
      throw new SettingException(
          "A WAV's sample rate is a whole number, of under 4 GiB a second. Write SigMF instead.");
    }
    Kind kind = octets ? Kind.OFFSET : type.kind();
    SampleWriter writer =
        raw(destination, new SampleType(type.complex(), kind, type.width(), type.order()));
    writer.startWav((long) sampleRate, count);
    return writer;
  }

  /** Writes up to {@link Recording#BLOCK} samples. A real type takes I and leaves Q. */
  public void write(float[] iq, int count) throws IOException {
    if (!type.complex()) {
      for (int i = 0; i < count; i++) {
        real[i] = iq[2 * i];
      }
    }
    ByteBuffer room = spool.room(count * type.bytes());
    clipped += type.encode(type.complex() ? iq : real, count * type.values(), room);
  }

  /** Completes the file, and returns how many values were clipped at full scale. */
  public long finish() throws IOException {
    spool.put(padded ? "\0" : "");
    spool.flush();
    return clipped;
  }

  private void startWav(long sampleRate, long count) throws IOException {
    long bytes = count * type.bytes();
    padded = bytes % 2 == 1;
    boolean large = bytes >= Wav.PLACEHOLDER_SIZE;
    long total = 36 + (large ? DS64_BYTES : 0) + bytes + bytes % 2;
    ByteBuffer header = spool.room(44 + DS64_BYTES);
    header.put(ascii(large ? "RF64" : "RIFF")).putInt(large ? -1 : (int) total).put(ascii("WAVE"));
    if (large) {
      header.put(ascii("ds64")).putInt(DS64_BYTES - 8);
      header.putLong(total).putLong(bytes).putLong(count).putInt(0);
    }
    header.put(ascii("fmt ")).putInt(16);
    header.putShort((short) (type.kind() == Kind.FLOAT ? Wav.FLOAT : Wav.PCM));
    header.putShort((short) type.values());
    header.putInt((int) sampleRate).putInt((int) (sampleRate * type.bytes()));
    header.putShort((short) type.bytes()).putShort((short) (8 * type.width()));
    header.put(ascii("data")).putInt(large ? -1 : (int) bytes);
  }

  private static byte[] ascii(String name) {
    return name.getBytes(StandardCharsets.US_ASCII);
  }
}
