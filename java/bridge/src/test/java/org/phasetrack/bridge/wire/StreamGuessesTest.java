package org.phasetrack.bridge.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the bridge works out about a stream that does not describe itself. */
class StreamGuessesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 1024})
  void vectorLengthSurvivesLostMessages(int length) {
    SplittableRandom random = new SplittableRandom(length);
    VectorLength vectors = new VectorLength();
    long index = 5;
    for (int message = 0; message < 200; message++) {
      int count = 1 + random.nextInt(8);
      if (message % 5 != 3) {
        vectors.take(index, count * length);
        assertEquals(message == 0 ? 1 : length, vectors.of(count * length));
      }
      index += count;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "int16, 30, int16",
    "int16, 3000, int16",
    "int16, 20000, int16",
    "int16, 32767, int16",
    "int8, 100, int8",
    "uint8, 40, integers",
    "int32, 1e6, integers",
    "float64, 1, float64",
    "float32, 1, ",
    "float32, 1e-30, ",
    "float32, 1e30, ",
    "float32, 0, "
  })
  void onlyItemsOfAnotherTypeAreWarnedOfAndOnlyOnce(String type, double level, String guess) {
    ByteBuffer bytes = ByteBuffer.allocate(8192).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; bytes.hasRemaining(); i++) {
      double value = level * Math.cos(0.131 * (i >> 1) - Math.PI / 2 * (i & 1));
      switch (type) {
        case "int16" -> bytes.putShort((short) value);
        case "int8" -> bytes.put((byte) value);
        case "uint8" -> bytes.put((byte) (value + 128));
        case "int32" -> bytes.putInt((int) value);
        case "float64" -> bytes.putDouble(value);
        default -> bytes.putFloat((float) value);
      }
    }
    ItemTypeCheck check = new ItemTypeCheck();
    List<String> said =
        Stream.generate(() -> check.check(bytes.clear()))
            .limit(9)
            .flatMap(Optional::stream)
            .toList();
    assertEquals(guess == null ? 0 : 1, said.size());
    said.forEach(words -> assertTrue(words.contains(guess), words));
  }
}
