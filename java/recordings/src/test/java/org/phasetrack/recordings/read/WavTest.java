package org.phasetrack.recordings.read;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.recordings.read.Fixtures.BYTES;
import static org.phasetrack.recordings.read.Fixtures.VALUES;
import static org.phasetrack.recordings.read.Fixtures.chunk;
import static org.phasetrack.recordings.read.Fixtures.format;
import static org.phasetrack.recordings.read.Fixtures.join;
import static org.phasetrack.recordings.read.Fixtures.latin;
import static org.phasetrack.recordings.read.Fixtures.wav;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.phasetrack.recordings.SampleType;

class WavTest extends ReaderChecks {
  private static final byte[] COMMENT = chunk("LIST", latin("INFOodd"));

  /** Reads from a file, and checks that a pipe gives the same. */
  private Reading read(byte[] wav, ReadOptions options) throws IOException {
    Reading read = Reading.of(file("a b.WAV", wav), options);
    assertArrayEquals(read.values, Reading.piped(wav, options).values);
    return read;
  }

  private Reading read(byte[] wav) throws IOException {
    return read(wav, new ReadOptions());
  }

  @Test
  void anyDepthOrderAndChunkingGivesTheSamples() throws IOException {
    SplittableRandom random = new SplittableRandom(6);
    for (int trial = 0; trial < 200; trial++) {
      ByteOrder order = random.nextBoolean() ? BIG_ENDIAN : LITTLE_ENDIAN;
      boolean floats = random.nextInt(4) == 0;
      int width = floats ? 4 * random.nextInt(1, 3) : random.nextInt(1, 9);
      int channels = random.nextInt(1, 6);
      int channel = random.nextInt(channels);
      byte[] wav = latin((order.equals(BIG_ENDIAN) ? "RIFX" : "RIFF") + "\0\0\0\0WAVE");
      wav = join(wav, format(order, floats ? 3 : 1, channels, width, random.nextBoolean()));
      float[] expected = new float[0];
      for (int chunks = random.nextInt(1, 5); chunks > 0; chunks--) {
        byte[] body = new byte[random.nextInt(1, 40) * channels * width];
        for (int i = 0; i < body.length / width; i++) {
          int level = random.nextInt(-128, 128);
          long code = (long) (width == 1 ? level + 128 : level) << (8 * width - 8);
          if (floats) {
            code =
                width == 4
                    ? Float.floatToIntBits(level / 128f)
                    : Double.doubleToLongBits(level / 128.0);
          }
          for (int k = 0; k < width; k++) {
            body[i * width + (order.equals(BIG_ENDIAN) ? width - 1 - k : k)] =
                (byte) (code >> (8 * k));
          }
          if (i % channels == channel) {
            expected = Arrays.copyOf(expected, expected.length + 1);
            expected[expected.length - 1] = level / 128f;
          }
        }
        byte[] other = new byte[random.nextInt(9)];
        wav =
            join(
                wav,
                chunk(order, "kiwi", other.length, other),
                chunk(order, "data", body.length, body));
      }
      Reading read = read(wav, new ReadOptions().channel(channel));
      assertArrayEquals(expected, read.values);
      assertEquals(List.of(), read.warnings);
      assertEquals(List.of("0@NaN"), read.beginnings);
      assertEquals(8000, read.recording.sampleRate());
    }
  }

  @Test
  void rf64TakesItsSizeFromDs64() throws IOException {
    assertWhole(read(Fixtures.rf64(BYTES, COMMENT)));
  }

  @Test
  void tuningComesFromAuxi() throws IOException {
    byte[] auxi =
        Fixtures.little(68).putShort((short) 2024).putInt(32, (int) 2_400_000_000L).array();
    assertEquals(
        2.4e9, read(wav(2, chunk("auxi", auxi), chunk("data", BYTES))).recording.frequency());
  }

  @Test
  void forgottenPadByteIsForgiven() throws IOException {
    assertWhole(read(wav(2, Arrays.copyOf(COMMENT, COMMENT.length - 1), chunk("data", BYTES))));
  }

  @Test
  void sizeOfZeroOrAPlaceholderReadsToTheEnd() throws IOException {
    Reading crashed = read(wav(2, chunk(LITTLE_ENDIAN, "data", 0, BYTES)));
    assertArrayEquals(VALUES, crashed.values);
    assertTrue(crashed.warned("size of 0"));
    assertWhole(read(wav(2, chunk(LITTLE_ENDIAN, "data", -1, BYTES))));
    byte[] fromSox = wav(2, chunk(LITTLE_ENDIAN, "data", 0x7ffff000, BYTES));
    assertWhole(Reading.piped(fromSox, new ReadOptions()));
  }

  @Test
  void sizeThatLiesIsNamedAndCured() throws IOException {
    for (int size : new int[] {400, 1200}) {
      byte[] wav = wav(2, chunk(LITTLE_ENDIAN, "data", size, BYTES));
      assertValues(0, Math.min(size / 2, VALUES.length), read(wav));
      assertTrue(read(wav).warned("--ignore-length"));
      assertWhole(read(wav, new ReadOptions().ignoreLength(true)));
    }
  }

  @Test
  void brokenHeaderIsNamedAndCured() throws IOException {
    byte[] wav = wav(2, chunk("data", BYTES));
    wav[18] = 99;
    Path path = file("a.wav", wav);
    assertRefused(path, "lies about a chunk's size", "--header-bytes");
    ReadOptions typed = new ReadOptions().format(SampleType.parse("cs16"));
    wav[18] = 0;
    wav[34] = 64;
    assertRefused(file("b.wav", wav), "contradicts", "--format");
    assertWhole(read(wav, typed));
    assertWhole(Reading.of(path, typed.headerBytes(44L)));
    assertRefused(file("c.wav", wav(2, chunk("data", new byte[0]), COMMENT)), "no samples");
  }

  @Test
  void compressedAudioIsRefused() throws IOException {
    byte[] head = join(latin("RIFF\0\0\0\0WAVE"), format(LITTLE_ENDIAN, 7, 1, 1, true));
    assertRefused(file("a.wav", head, chunk("data", BYTES)), "mu-law", "ffmpeg");
  }

  @Test
  void twoChannelsAreIqUnlessTheyAreOneSound() throws IOException {
    assertTrue(read(wav(2, chunk("data", BYTES))).recording.isComplex());
    float[] same = Fixtures.noise(200_000);
    float[] left = new float[same.length];
    for (int i = 0; i < same.length; i += 2) {
      same[i] = i < 150_000 ? 0 : same[i] / 2;
      same[i + 1] = same[i] + (i % 3) / 32768f;
      left[i + 1] = same[i];
    }
    Path path = file("same.wav", wav(2, chunk("data", Fixtures.shorts(same))));
    assertFalse(Reading.of(path).recording.isComplex(), "though it starts in silence");
    assertTrue(Reading.of(path, new ReadOptions().iq(true)).recording.isComplex());
    Reading oneSided = Reading.of(file("one.wav", wav(2, chunk("data", Fixtures.shorts(left)))));
    assertTrue(oneSided.recording.description().contains("real in channel 1"));
  }
}
