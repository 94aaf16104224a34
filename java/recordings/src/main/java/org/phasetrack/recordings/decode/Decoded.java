package org.phasetrack.recordings.decode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import org.phasetrack.recordings.SampleType;

/** A recording as blocks of plain samples. What is damaged is left out, with a warning. */
public interface Decoded {
  /**
   * What holds for the whole recording.
   *
   * @param format its name, for the user
   * @param sampleRate in Hz
   * @param length about how many samples there are; -1 if that is not known
   */
  record Layout(String format, SampleType type, int channels, double sampleRate, long length) {}

  /**
   * At least one sample of every channel, interleaved.
   *
   * @param index the time of the first, in samples since the recording began, lost ones included
   * @param frequency the radio's tuning in Hz; NaN if not stated
   */
  record Block(long index, ByteBuffer bytes, double frequency) {}

  Layout layout();

  /** Returns the time of the first sample, if it is stated. */
  default Optional<Instant> startTime() {
    return Optional.empty();
  }

  /** Returns the next block, or null at the end. */
  Block next() throws IOException;

  /** Says that the samples before an index are not wanted, so that they may be left out. */
  default void passOver(long index) {}
}
