package org.phasetrack.recordings.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.recordings.read.Fixtures.VALUES;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.SampleType;
import org.phasetrack.recordings.read.ReaderChecks;
import org.phasetrack.recordings.read.Reading;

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

  private static final List<TrackColumn> EVERY_TYPE =
      List.of(
          TrackColumn.float64("a", new double[] {1.5, Double.NaN}),
          TrackColumn.text("b", new String[] {"x,\"", null}, 4),
          TrackColumn.float32("c", new float[] {0.1f, 2}),
          TrackColumn.flag("d", new byte[] {7, 0}),
          TrackColumn.whole("e", new long[] {(1L << 53) + 1, -1}));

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
  @MethodSource("org.phasetrack.recordings.read.RawTest#datatypes")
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
      TrackWriter writer = TrackWriter.csv(data, List.of(TrackColumn.float64("value", values)));
      for (int i = 0; i < values.length; i++) {
        writer.write(i);
      }
      writer.finish();
    } finally {
      Locale.setDefault(before);
    }
    String[] lines = data.toString(UTF_8).split("\n", -1);
    assertEquals("value", lines[0]);
    for (int i = 0; i < values.length; i++) {
      assertEquals(values[i], Double.parseDouble(lines[i + 1]));
    }
  }

  @Test
  void csvHasTheShortestDigitsOnEveryJava() throws IOException {
    double longOnJava17 = Double.parseDouble("2e23");
    double[] values = {0.001, longOnJava17, Double.NaN, -1e-5};
    writeRows(TrackWriter.csv(data, List.of(TrackColumn.float64("x", values))), 4);
    assertEquals("x\n0.001\n2.0E23\nNaN\n-1.0E-5\n", data.toString(UTF_8));
  }

  @Test
  void csvHoldsEveryTypeOfColumn() throws IOException {
    writeRows(TrackWriter.csv(data, EVERY_TYPE), 2);
    assertEquals(
        "a,b,c,d,e\n1.5,\"x,\"\"\",0.1,1,9007199254740993\nNaN,,2.0,0,-1\n", data.toString(UTF_8));
  }

  @Test
  void npyHoldsEveryTypeOfColumn() throws IOException {
    writeRows(TrackWriter.npy(data, EVERY_TYPE), 2);
    assertEquals(
        "{'descr': [('a', '<f8'), ('b', '<U4'), ('c', '<f4'), ('d', '|b1'), ('e', '<i8'), ],"
            + " 'fortran_order': False, 'shape': (2,)}",
        new String(data.toByteArray(), 10, 246, UTF_8).strip());
    ByteBuffer rows = ByteBuffer.allocate(74).order(ByteOrder.LITTLE_ENDIAN);
    rows.putDouble(1.5).putInt('x').putInt(',').putInt('"').putInt(0);
    rows.putFloat(0.1f).put((byte) 1).putLong((1L << 53) + 1);
    rows.putDouble(Double.NaN).put(new byte[16]).putFloat(2).put((byte) 0).putLong(-1);
    assertArrayEquals(rows.array(), Arrays.copyOfRange(data.toByteArray(), 256, data.size()));
  }

  @Test
  void npyHeaderGrowsWithTheColumns() throws IOException {
    List<TrackColumn> columns =
        IntStream.range(0, 40).mapToObj(i -> TrackColumn.whole("c" + i, new long[] {i})).toList();
    writeRows(TrackWriter.npy(data, columns), 1);
    ByteBuffer file = ByteBuffer.wrap(data.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    int start = 10 + file.getShort(8);
    assertEquals(0, start % 64);
    assertEquals(start + 40 * 8, data.size());
    assertEquals(39, file.getLong(start + 39 * 8));
  }

  @Test
  void sigmfHoldsEveryColumnButText() throws IOException {
    Memory meta = new Memory();
    Settings settings = Settings.builder().timescale(64).build();
    writeRows(TrackWriter.sigmf(meta, data, EVERY_TYPE, settings, 1, Double.NaN), 1);
    assertTrue(meta.toString(UTF_8).contains("Channels: a, c, d, e\",\"core:num_channels\":4"));
    ByteBuffer row = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
    row.putDouble(1.5).putDouble(0.1f).putDouble(1).putDouble(0x1p53);
    assertArrayEquals(row.array(), data.toByteArray());
  }

  @Test
  void textIsNeverCutShort() throws IOException {
    TrackWriter writer =
        TrackWriter.npy(data, List.of(TrackColumn.text("t", new String[] {"abc"}, 2)));
    assertThrows(IllegalArgumentException.class, () -> writer.write(0));
  }

  private static void writeRows(TrackWriter writer, int rows) throws IOException {
    for (int i = 0; i < rows; i++) {
      writer.write(i);
    }
    writer.finish();
  }
}
