package org.phasetrack.recordings.write;

import java.io.IOException;
import java.util.List;
import org.phasetrack.core.Settings;

/** Writes a track row by row, in constant memory. Use it from one thread. */
public interface TrackWriter {
  /** Writes CSV whose numbers read back exactly, in any locale. */
  static TrackWriter csv(Destination destination, List<TrackColumn> columns) throws IOException {
    return new CsvWriter(destination, columns);
  }

  /** Writes a NumPy array with one named field for each column. */
  static TrackWriter npy(Destination destination, List<TrackColumn> columns) throws IOException {
    return new NpyWriter(destination, columns);
  }

  /**
   * Writes a SigMF pair with one float64 channel for each column. SigMF has no channels of text, so
   * such columns are left out.
   *
   * @param every the input samples for each row
   * @param frequency the radio's tuning in Hz, or NaN
   */
  static TrackWriter sigmf(
      Destination meta,
      Destination data,
      List<TrackColumn> columns,
      Settings settings,
      long every,
      double frequency)
      throws IOException {
    return new SigmfTrackWriter(meta, data, columns, settings, every, frequency);
  }

  /** Writes one row, from the values at this index of the columns' arrays. */
  void write(int index) throws IOException;

  /**
   * Marks rows in which lock and the count of turns were kept, where the format has a way to.
   *
   * @param afterSlip whether the count of turns may have broken since the span before
   */
  default void lockedSpan(long firstRow, long rows, boolean afterSlip) throws IOException {}

  /** Marks rows that hold a line, where the format has a way to. Give marks in order of start. */
  default void annotate(Annotation rows) throws IOException {}

  /** Passes on the rows so far. */
  void flush() throws IOException;

  /** Completes the file. */
  default void finish() throws IOException {
    flush();
  }
}
