package org.phasetrack.recordings.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.SettingException;

/** The small files that tests/encoded.py makes, whole and damaged. */
@Timeout(120)
class DecodedTest extends ReaderChecks {
  private static final List<String> CHANNEL =
      List.of(
          "channel/drf_properties.h5",
          "channel/hour/rf@1700000000.000.h5",
          "channel/hour/rf@1700000001.000.h5",
          "channel/metadata/hour/metadata@1700000000.h5");

  @Test
  void flacIsExactFromAFileAPipeAndBehindATag() throws IOException {
    byte[] bytes = resource("ramp.flac");
    float[] ramp = new float[4000];
    for (int n = 0; n < ramp.length; n++) {
      ramp[n] = (n % 1000) / 32768f;
    }
    Reading whole = Reading.of(file("a", bytes));
    assertArrayEquals(ramp, whole.values);
    assertEquals(4000, whole.recording.length());
    assertEquals(8000, whole.recording.sampleRate());
    assertFalse(whole.recording.isLive() || whole.recording.isSeekable());
    Reading part = Reading.piped(bytes, new ReadOptions(), 300, 2000);
    assertArrayEquals(Arrays.copyOfRange(ramp, 300, 2000), part.values);
    byte[] tag = Fixtures.latin("ID3\4\0\0\0\0\1\1" + "x".repeat(129));
    assertArrayEquals(ramp, Reading.of(file("b", tag, bytes)).values);
  }

  @Test
  void vorbisHasItsTrueLength() throws IOException {
    Reading whole = Reading.of(file("a", resource("tone.ogg")));
    assertEquals(200_000, whole.recording.length());
    assertEquals(200_000, whole.values.length);
    assertEquals(List.of(), whole.warnings);
    assertArrayEquals(whole.values, Reading.piped(resource("tone.ogg"), new ReadOptions()).values);
  }

  @Test
  void digitalRfHasItsRateAndTuning() throws IOException {
    Reading part = Reading.of(channel(), new ReadOptions(), 99, 101);
    assertEquals(List.of("99@1.0E7"), part.beginnings);
    assertEquals(100, part.recording.sampleRate());
    float unit = 1 / 32768f;
    assertArrayEquals(new float[] {99 * unit, -99 * unit, 100 * unit, -100 * unit}, part.values);
  }

  /** Unless a file is refused, each sample is right for its index, and any loss is told of. */
  @ParameterizedTest
  @ValueSource(strings = {"ramp.flac", "tone.ogg"})
  void damagedAudioIsNeverMisread(String name) throws IOException {
    byte[] sound = resource(name);
    float[] truth = Reading.of(file("a", sound)).values;
    SplittableRandom random = new SplittableRandom(5);
    PrintStream out = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed));
    try {
      for (int trial = 0; trial < (name.endsWith("flac") ? 1000 : 60); trial++) {
        checkAgainst(truth, file("a", damage(sound, random)));
      }
    } finally {
      System.setOut(out);
    }
    assertEquals(0, printed.size());
  }

  @Test
  void damagedDigitalRfIsReadOrRefusedClearly() throws IOException {
    SplittableRandom random = new SplittableRandom(6);
    for (int trial = 0; trial < 400; trial++) {
      Path channel = channel();
      String name = CHANNEL.get(trial % CHANNEL.size());
      file(name, damage(resource(name), random));
      try {
        Reading.of(channel).warnings.forEach(RecordingFuzz::requireClear);
      } catch (IOException | SettingException refusal) {
        RecordingFuzz.requireClear(refusal.getMessage());
      }
    }
  }

  private static void checkAgainst(float[] truth, Path path) {
    List<String> warnings = new ArrayList<>();
    Comparison comparison = new Comparison(truth);
    try (Recording recording = Recording.open(path, new ReadOptions(), warnings::add)) {
      recording.read(0, Long.MAX_VALUE, comparison);
      assertFalse(comparison.wrong, "a misreading");
      assertTrue(comparison.seen == truth.length || !warnings.isEmpty(), "a silent loss");
      warnings.forEach(RecordingFuzz::requireClear);
    } catch (IOException | SettingException refusal) {
      RecordingFuzz.requireClear(refusal.getMessage());
    }
  }

  private static final class Comparison implements Recording.Listener {
    private final float[] truth;
    private int at;
    private int seen;
    private boolean wrong;

    Comparison(float[] truth) {
      this.truth = truth;
    }

    @Override
    public void begin(long index, double frequency) {
      at = (int) index;
    }

    @Override
    public void samples(float[] values, int count) {
      wrong |=
          !Arrays.equals(Arrays.copyOfRange(truth, at, at + count), Arrays.copyOf(values, count));
      at += count;
      seen += count;
    }
  }

  /** Cuts a file short, or changes a few of its bytes. */
  private static byte[] damage(byte[] sound, SplittableRandom random) {
    if (random.nextInt(5) == 0) {
      return Arrays.copyOf(sound, random.nextInt(1, sound.length));
    }
    byte[] bytes = sound.clone();
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    return bytes;
  }

  private Path channel() throws IOException {
    for (String name : CHANNEL) {
      Files.createDirectories(folder.resolve(name).getParent());
      file(name, resource(name));
    }
    return folder.resolve("channel");
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = DecodedTest.class.getResourceAsStream("/encoded/" + name)) {
      return in.readAllBytes();
    }
  }
}
