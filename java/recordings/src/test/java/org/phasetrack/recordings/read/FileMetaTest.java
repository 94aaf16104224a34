package org.phasetrack.recordings.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.recordings.read.Fixtures.BYTES;
import static org.phasetrack.recordings.read.Fixtures.join;
import static org.phasetrack.recordings.read.Fixtures.metaHeader;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What GNU Radio itself writes is tested in tests/test_track_file_meta.py. */
class FileMetaTest extends ReaderChecks {
  private static final byte[] FIRST = metaHeader(400, 1000, 0, 5);

  private Reading read(byte[] second) throws IOException {
    return Reading.of(file("a.dat", FIRST, bytes(0, 400), second, bytes(400, 800)));
  }

  @Test
  void breaksAreToldFromSegmentsThatJoin() throws IOException {
    assertWhole(read(metaHeader(400, 1000, 0.1, 5)));
    assertEquals(List.of("0@5.0"), read(metaHeader(400, 1000, 0.1, 5)).beginnings);
    assertEquals(List.of("0@5.0"), read(metaHeader(400, 1000, 0, 5)).beginnings);
    assertEquals(List.of("0@5.0", "100@6.0"), read(metaHeader(400, 1000, 0, 6)).beginnings);
    assertEquals(List.of("0@5.0", "250@5.0"), read(metaHeader(400, 1000, 0.25, 5)).beginnings);
    assertEquals(List.of("0@5.0", "100@5.0"), read(metaHeader(400, 1000, 0.05, 5)).beginnings);
  }

  @Test
  void detachedHeadersAreFoundFromEitherName() throws IOException {
    file("a.dat", BYTES);
    assertWhole(Reading.of(file("a.dat.hdr", FIRST, metaHeader(400, 1000, 0.1, 5))));
    assertWhole(Reading.of(folder.resolve("a.dat")));
  }

  @Test
  void segmentLeftOpenByACrashRunsToTheEnd() throws IOException {
    assertWhole(read(metaHeader(0, 1000, 0.1, 5)));
    assertWhole(
        Reading.piped(
            join(metaHeader(0, 1, 0, 5), metaHeader(0, 9, 0, 5), BYTES), new ReadOptions()));
  }

  @Test
  void givenRateHoldsThroughAChangeOfRate() throws IOException {
    file("a.dat", FIRST, bytes(0, 400), metaHeader(400, 2000, 0.1, 5), bytes(400, 800));
    Reading read = Reading.of(folder.resolve("a.dat"), new ReadOptions().sampleRate(1000.0));
    assertValues(0, 400, read);
    assertEquals(List.of("0@5.0"), read.beginnings);
    assertTrue(read.warned("rx_rate changes"));
  }

  @Test
  void changeOfRateOrDamageStopsWithAWarning() throws IOException {
    Reading changed = read(metaHeader(400, 2000, 0.1, 5));
    assertValues(0, 200, changed);
    assertTrue(changed.warned("2000 Hz"));
    assertTrue(read(new byte[9]).warned("damaged"));
    assertRefused(file("b.dat", Arrays.copyOf(FIRST, 100)), "--header-bytes");
  }
}
