package org.phasetrack.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.recordings.Fixtures.VALUES;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.SettingException;

/** NumPy and SciPy read our files in tests/test_track.py. */
class WriterTest extends ReaderChecks {
  private static final class Memory extends ByteArrayOutputStream implements Destination {
    @Override
    public void append(ByteBuffer bytes) {
      write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    }

    @Override
    public void rewriteStart(ByteBuffer bytes) {
      bytes.get(buf, 0, bytes.remaining());
    }
  }

  private final Memory data = new Memory();

  private static void writeAll(SampleWriter writer) throws IOException {
    writer.write(VALUES, VALUES.length / 2);
    assertEquals(0, writer.finish());
  }

  private static void assertClose(SampleType type, Reading read) {
    float[] expected = new float[VALUES.length / 2 * type.values()];
    for (int i = 0; i < expected.length; i++) {
      expected[i] = VALUES[type.complex() ? i : 2 * i];
    }
    assertArrayEquals(expected, read.values, Math.max(1e-7f, Math.scalb(1f, 1 - 8 * type.width())));
    assertEquals(44_100, read.recording.sampleRate());
    assertTrue(read.warnings.isEmpty());
  }

  @ParameterizedTest
  @MethodSource("org.phasetrack.recordings.RawTest#datatypes")
  void sigmfOfEveryDatatypeReadsBack(String name) throws IOException {
    Memory meta = new Memory();
    writeAll(SampleWriter.sigmf(meta, data, SampleType.parse(name), 44_100, "\"}\n"));
    file("a.sigmf-data", data.toByteArray());
    assertClose(SampleType.parse(name), Reading.of(file("a.sigmf-meta", meta.toByteArray())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cu8", "ru8", "cs16", "rs32", "cf32", "rf64"})
  void wavReadsBack(String name) throws IOException {
    writeAll(SampleWriter.wav(data, SampleType.parse(name), 44_100, VALUES.length / 2));
    assertClose(SampleType.parse(name), Reading.of(file("a.wav", data.toByteArray())));
  }

  @Test
  void largeWavIsRf64() throws IOException {
    writeAll(SampleWriter.wav(data, SampleType.parse("cs16"), 44_100, 5_000_000_000L));
    Reading start = Reading.of(file("a.wav", data.toByteArray()));
    assertArrayEquals(VALUES, start.values);
    assertTrue(start.warned("19999999200 bytes"));
  }

  @Test
  void whatWavCannotHoldIsRefused() {
    assertThrows(
        SettingException.class, () -> SampleWriter.wav(data, SampleType.parse("cs8"), 1, 1));
    assertThrows(
        SettingException.class, () -> SampleWriter.wav(data, SampleType.parse("cs16"), 1.5, 1));
  }

  @Test
  void integersClipAndSaySo() throws IOException {
    SampleWriter writer = SampleWriter.raw(data, SampleType.parse("cu8"));
    writer.write(new float[] {2, -2}, 1);
    assertEquals(2, writer.finish());
    assertArrayEquals(new byte[] {-1, 0}, data.toByteArray());
  }

  @Test
  void csvKeepsEveryDigitInAnyLocale() throws IOException {
    double[] values =
        new SplittableRandom(3).longs(5000).mapToDouble(Double::longBitsToDouble).toArray();
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("ar-EG"));
    try {
      TrackWriter writer = TrackWriter.csv(data);
      for (double value : values) {
        writer.write(new TrackPoint(value, value, value, value, 0.1f, true));
      }
      writer.finish();
    } finally {
      Locale.setDefault(before);
    }
    String[] lines = data.toString(UTF_8).split("\n", -1);
    assertEquals("time_s,frequency_hz,phase_rad,rate_hz_per_s,snr_db,locked", lines[0]);
    for (int i = 0; i < values.length; i++) {
      String[] cells = lines[i + 1].split(",", -1);
      for (int column = 0; column < 4; column++) {
        assertEquals(values[i], Double.parseDouble(cells[column]));
      }
      assertEquals("0.1 1", cells[4] + " " + cells[5]);
    }
  }

  @Test
  void csvHasTheShortestDigitsOnEveryJava() throws IOException {
    TrackWriter writer = TrackWriter.csv(data);
    double longOnJava17 = Double.parseDouble("2e23");
    writer.write(new TrackPoint(0.001, longOnJava17, Double.NaN, -1e-5, 2.5f, false));
    writer.finish();
    assertEquals("0.001,2.0E23,NaN,-1.0E-5,2.5,0", data.toString(UTF_8).split("\n", -1)[1]);
  }
}
