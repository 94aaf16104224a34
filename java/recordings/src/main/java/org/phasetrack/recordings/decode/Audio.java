package org.phasetrack.recordings.decode;

import java.io.IOException;
import java.io.InputStream;

/** Compressed sound, whose decoder finds its place again wherever it is put in the file. */
public interface Audio extends Decoded {
  /** Goes on from a later part of the same file. */
  void resume(InputStream rest) throws IOException;
}
