package org.phasetrack.recordings;

import java.io.IOException;
import org.phasetrack.core.Samples;

/**
 * Samples of a recording that are stored side by side.
 *
 * @param index the time of the first, in samples since the recording began, lost ones included
 * @param place where the first is stored, in the units of the {@link Reader}
 * @param frequency the radio's tuning in Hz; NaN if unknown
 * @param broken whether the phase breaks before it
 */
public record Run(long index, long count, long place, double frequency, boolean broken) {
  /** Reads runs from where they are stored. */
  @FunctionalInterface
  public interface Reader {
    /** Gives a sink {@code count} samples of a run, which follow the {@code skipped} first. */
    void read(Run run, long skipped, long count, Samples.Sink sink) throws IOException;
  }

  /** Returns the index after its last sample. */
  public long end() {
    return index + count;
  }
}
