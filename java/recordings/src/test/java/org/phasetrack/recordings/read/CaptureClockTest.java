package org.phasetrack.recordings.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lost samples in SigMF. The datasets hold 8 s at 8000 Hz. */
class CaptureClockTest extends ReaderChecks {
  private static final String NOON = "2024-01-01T12:00:";

  private static String capture(long start, String time) {
    return "{'core:sample_start': " + start + ", 'core:datetime': '" + time + "'}";
  }

  private Reading read(ReadOptions options, String... captures) throws IOException {
    file("a.sigmf-data", new byte[4 * 64_000]);
    String text = Fixtures.metadata("", String.join(",", captures));
    return Reading.of(file("a.sigmf-meta", text.getBytes(UTF_8)), options);
  }

  private static String starts(Reading reading) {
    return String.join(" ", reading.beginnings).replace("@NaN", "");
  }

  @ParameterizedTest
  @CsvSource({
    "00.000000Z, 24000, 13.000000Z, 0 104000",
    "00.000000Z, 24000, 04.000000Z, 0 32000",
    "00.000000Z, 24000, 03.000125Z, 0 24001",
    "00.000000Z, 24000, 03.000000Z, 0",
    "00.000000Z, 21600, 02.000000Z, 0",
    "00.000000Z, 17000, 03.000000Z, 0",
    "00Z, 24000, 04Z, 0",
    "00Z, 24000, 05Z, 0 40000",
    "00.232000000Z, 24005, 03.232000000Z, 0",
    "00.232Z, 24000, 03.242Z, 0 24080",
    "00Z, 24000, 03.25Z, 0 26000",
    "00.123456Z, 24000, 00.123456Z, 0",
    "09.123456Z, 24000, 01.123456Z, 0 24000",
    "57.5Z, 24000, 60.5Z, 0"
  })
  void gapIsWhatRoundingCannotExplain(String first, long start, String second, String expected)
      throws IOException {
    Reading read = read(new ReadOptions(), capture(0, NOON + first), capture(start, NOON + second));
    assertEquals(expected, starts(read));
    assertEquals(List.of(), read.warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "20240101T120013Z",
    "2024-01-01 12:00:13",
    "2024-01-01t12:00:13z",
    "2024-01-01T13:30:13+01:30",
    "2024-01-01T12:00:13.000000000000+00:00Z"
  })
  void otherSpellingsAreRead(String time) throws IOException {
    assertEquals(
        "0 104000",
        starts(read(new ReadOptions(), capture(0, NOON + "00Z"), capture(24_000, time))));
  }

  @ParameterizedTest
  @CsvSource({"noon", "2024-13-01T12:00:13Z"})
  void unreadableTimeGetsAWarning(String time) throws IOException {
    Reading read = read(new ReadOptions(), capture(0, NOON + "00Z"), capture(24_000, time));
    assertEquals("0", starts(read));
    assertTrue(read.warned(time));
  }

  /** The stamps are cut to a step, and come up to some nanoseconds late. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1000, 1", "1000000, 1", "1000000000, 1", "1000, 20000000"})
  void onlyTheLossIsFoundAmongCoarseOrWanderingStamps(long step, long lateness) throws IOException {
    for (int seed = 0; seed < 10; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      long origin = random.nextLong(1_000_000_000);
      long lost = random.nextLong(30_000, 900_000);
      StringJoiner captures = new StringJoiner(",");
      List<Long> indices = new ArrayList<>();
      for (long start = 0; start < 64_000; start += random.nextLong(1000, 4000)) {
        long index = start + (indices.size() >= 9 ? lost : 0);
        long nanos = (origin + index * 125_000 + random.nextLong(lateness)) / step * step;
        captures.add(capture(start, Instant.ofEpochSecond(1_700_000_000, nanos).toString()));
        indices.add(index);
      }
      String[] found = starts(read(new ReadOptions(), captures.toString())).split(" ", -1);
      assertEquals(2, found.length);
      assertEquals(indices.get(9), Double.parseDouble(found[1]), 8e-6 * (step + lateness));
    }
  }

  @Test
  void lossShownByIndexAndByTimeIsCountedOnce() throws IOException {
    Reading read =
        read(
            new ReadOptions(),
            capture(0, NOON + "00.5Z"),
            "{'core:sample_start': 8000, 'core:global_index': 16000, 'core:datetime': {}}",
            capture(16_000, NOON + "03.5Z"),
            capture(24_000, NOON + "06.5Z"),
            capture(32_000, NOON + "09.5Z").replace("}", ", 'core:global_index': 56000}"));
    assertEquals("0 16000 48000", starts(read));
  }

  @ParameterizedTest
  @CsvSource({"1, 0 48000", "8010, 0 48000", "4000, 0"})
  void givenRateCountsUnlessItIsACorrectionOrOne(double rate, String expected) throws IOException {
    ReadOptions options = new ReadOptions().sampleRate(rate);
    assertEquals(
        expected,
        starts(read(options, capture(0, NOON + "00.001Z"), capture(24_000, NOON + "06.001Z"))));
  }
}
