package org.phasetrack.recordings.whole;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.phasetrack.recordings.Run;
import org.phasetrack.recordings.read.ReadOptions;
import org.phasetrack.recordings.read.Recording;

class WholeRecordingTest {
  private static final int CAPTURE = 20_000;

  @TempDir Path folder;

  @Test
  void anyRangeIsReadInPlaceFromManyThreadsWithZerosForWhatWasLost() throws IOException {
    float[] expected = new float[2 * (2 * CAPTURE + 500)];
    for (int i = 0; i < 4 * CAPTURE; i++) {
      expected[i < 2 * CAPTURE ? i : i + 1000] = code(i) / 128f;
    }
    try (Recording recording = open(0, 500);
        WholeRecording whole = new WholeRecording(recording, 7, Long.MAX_VALUE, folder)) {
      Part part = whole.parts().get(0);
      assertEquals(List.of(CAPTURE + 500L - 7), part.breaks());
      assertTrue(whole.bareFile().isEmpty());
      IntStream.range(0, 200)
          .parallel()
          .forEach(
              seed -> {
                int[] ends =
                    new SplittableRandom(seed)
                        .ints(2, 0, (int) part.length() + 1)
                        .sorted()
                        .toArray();
                FloatBuffer got = FloatBuffer.allocate(2 * (ends[1] - ends[0]));
                part.read(ends[0], ends[1], (iq, at, count) -> got.put(iq, 2 * at, 2 * count));
                assertArrayEquals(
                    Arrays.copyOfRange(expected, 2 * (7 + ends[0]), 2 * (7 + ends[1])),
                    got.array());
              });
    }
  }

  @Test
  void zerosNeverOutnumberTheData() throws IOException {
    try (Recording recording = open(0, 3 * CAPTURE, 10, 2 * CAPTURE);
        WholeRecording whole = new WholeRecording(recording, 0, Long.MAX_VALUE, folder)) {
      assertEquals(List.of(0L, 4L * CAPTURE), whole.parts().stream().map(Part::origin).toList());
      assertEquals(5L * CAPTURE + 10, whole.lost());
    }
  }

  @Test
  void aFileThatShrinksIsAFailure() throws IOException {
    try (Recording recording = open(0);
        WholeRecording whole = new WholeRecording(recording, 0, Long.MAX_VALUE, folder)) {
      Files.write(whole.bareFile().orElseThrow().path(), new byte[100]);
      assertThrows(UncheckedIOException.class, () -> whole.read(0, CAPTURE, (iq, at, n) -> {}));
    }
  }

  @Test
  void aStoreSpillsToAFileWithNoName() throws IOException {
    float[] iq = new float[2 * 50_000];
    for (int i = 0; i < iq.length; i++) {
      iq[i] = i;
    }
    try (SampleStore store = new SampleStore(folder, 100_000)) {
      store.append(iq, 50_000);
      FloatBuffer got = FloatBuffer.allocate(iq.length - 10);
      Run run = new Run(0, 49_998, 2, Double.NaN, true);
      store.reader().read(run, 3, 49_995, (page, at, count) -> got.put(page, 2 * at, 2 * count));
      assertArrayEquals(Arrays.copyOfRange(iq, 10, iq.length), got.array());
      assertEquals(0, folder.toFile().list().length);
    }
  }

  private static byte code(int value) {
    return (byte) (value % 251);
  }

  /** Opens SigMF with so many samples lost before each capture. */
  private Recording open(int... gaps) throws IOException {
    byte[] data = new byte[2 * CAPTURE * gaps.length];
    for (int i = 0; i < data.length; i++) {
      data[i] = code(i);
    }
    Files.write(folder.resolve("a.sigmf-data"), data);
    String captures =
        IntStream.range(0, gaps.length)
            .mapToObj(
                i ->
                    ("{'core:sample_start': " + i * CAPTURE + ", 'core:global_index': ")
                        + (i * CAPTURE + Arrays.stream(gaps, 0, i + 1).sum())
                        + "}")
            .collect(Collectors.joining(","));
    String meta = "{'global': {'core:datatype': 'ci8'}, 'captures': [" + captures + "]}";
    Path path = Files.writeString(folder.resolve("a.sigmf-meta"), meta.replace('\'', '"'));
    return Recording.open(path, new ReadOptions(), warning -> {});
  }
}
