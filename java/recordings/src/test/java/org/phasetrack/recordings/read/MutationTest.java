package org.phasetrack.recordings.read;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Holds damaged files to the promise of {@link RecordingFuzz}. */
@Timeout(120)
class MutationTest extends ReaderChecks {
  private static final byte[] TELLING = Fixtures.latin("\0\1\177\200\377 9-e\"[{");

  private void check(byte[] input) {
    assertDoesNotThrow(
        () -> RecordingFuzz.check(folder, input), () -> HexFormat.of().formatHex(input));
  }

  @Test
  void mutatedHeadersAreReadOrRefusedClearly() throws IOException {
    SplittableRandom random = new SplittableRandom(9);
    for (byte[] seed : RecordingFuzz.seeds()) {
      for (int trial = 0; trial < 300; trial++) {
        byte[] input =
            Arrays.copyOf(seed, trial % 5 == 0 ? random.nextInt(2, seed.length) : seed.length);
        for (int edits = random.nextInt(4); edits > 0; edits--) {
          int at = random.nextInt(1, input.length);
          byte value =
              random.nextBoolean()
                  ? (byte) random.nextInt()
                  : TELLING[random.nextInt(TELLING.length)];
          Arrays.fill(
              input, at, Math.min(input.length, at + (random.nextBoolean() ? 1 : 4)), value);
        }
        check(input);
      }
    }
  }
}
