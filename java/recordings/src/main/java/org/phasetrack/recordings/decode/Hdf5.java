package org.phasetrack.recordings.decode;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Calls jHDF, which has an unchecked exception or an error for every kind of damage. */
final class Hdf5 {
  private Hdf5() {}

  /** Opens a file for as long as it takes to get something from it. */
  static <T> T read(Path path, Function<HdfFile, T> reading) throws IOException {
    try (HdfFile file = new HdfFile(path)) {
      return reading.apply(file);
    } catch (RuntimeException
        | OutOfMemoryError
        | StackOverflowError
        | InternalError
        | LinkageError failure) {
      // A damaged size asks for any amount of memory, and a damaged tree may lead in a circle.
      // A dataset that names LZ4 asks for a library that is not there.
      throw new IOException(path.getFileName() + " is cut short, damaged or unreadable.", failure);
    }
  }

  /** Returns the numbers in an attribute's or a dataset's value, whatever its shape and type. */
  static Stream<Number> numbers(Object data) {
    return data.getClass().isArray()
        ? IntStream.range(0, Array.getLength(data))
            .boxed()
            .flatMap(i -> numbers(Array.get(data, i)))
        : Stream.of((Number) data);
  }

  static Number attribute(HdfFile file, String name) {
    return numbers(file.getAttribute(name).getData()).findFirst().orElseThrow();
  }
}
