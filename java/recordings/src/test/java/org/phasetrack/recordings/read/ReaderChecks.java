package org.phasetrack.recordings.read;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.phasetrack.core.SettingException;

/** What the readers' tests share. */
public abstract class ReaderChecks {
  @TempDir Path folder;

  protected Path file(String name, byte[]... parts) throws IOException {
    return Files.write(folder.resolve(name), Fixtures.join(parts));
  }

  static byte[] bytes(int from, int to) {
    return Arrays.copyOfRange(Fixtures.BYTES, from, to);
  }

  static void assertValues(int from, int to, Reading reading) {
    assertArrayEquals(Arrays.copyOfRange(Fixtures.VALUES, from, to), reading.values);
  }

  static void assertWhole(Reading reading) {
    assertValues(0, Fixtures.VALUES.length, reading);
    assertTrue(reading.warnings.isEmpty(), reading.warnings::toString);
  }

  static void assertRefused(Path path, String... words) {
    assertRefused(path, new ReadOptions(), words);
  }

  static void assertRefused(Path path, ReadOptions options, String... words) {
    Exception refusal = assertThrows(Exception.class, () -> Reading.of(path, options));
    assertTrue(refusal instanceof IOException || refusal instanceof SettingException, "" + refusal);
    for (String word : words) {
      assertTrue(refusal.getMessage().contains(word), refusal.getMessage());
    }
  }
}
