package org.phasetrack.cli.products;

import java.io.IOException;

/** Takes points in order of time. */
public interface PointSink {
  void add(Point point) throws IOException;

  /** Passes on what it has so far, for a live reader. */
  default void flush() throws IOException {}

  /** Completes the file. */
  void finish() throws IOException;
}
