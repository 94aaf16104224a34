package org.phasetrack.recordings.read;

import java.io.IOException;
import org.phasetrack.recordings.SampleType;

/** Samples with no header, or with one that the user has asked to pass over. */
final class RawContainer implements Container {
  private final Source source;
  private final Header header;
  private boolean started;

  RawContainer(Source source, SampleType type, ReadOptions options) throws IOException {
    this.source = source;
    header = options.header("raw", type, 1, Double.NaN);
    source.skip(options.headerBytes == null ? 0 : options.headerBytes);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Source source() {
    return source;
  }

  @Override
  public CaptureSegment next() {
    boolean first = !started;
    started = true;
    return first ? new CaptureSegment(Source.ENDLESS, Double.NaN, 0) : null;
  }
}
