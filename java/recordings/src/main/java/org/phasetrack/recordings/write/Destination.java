package org.phasetrack.recordings.write;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Where a writer's bytes go. Opening, keeping and closing it are the caller's business. */
public interface Destination {
  /** Appends all the remaining bytes. */
  void append(ByteBuffer bytes) throws IOException;

  /** Replaces the first bytes. Nothing is appended afterwards. */
  void rewriteStart(ByteBuffer bytes) throws IOException;
}
