package org.phasetrack.recordings.decode;

import java.io.PrintStream;

/**
 * Standard output, less one line. jFLAC 1.5.2 prints that line whenever it meets an escaped Rice
 * partition, which would spoil a table or rows, and it has no switch.
 */
final class FlacChatter extends PrintStream {
  private FlacChatter(PrintStream out) {
    super(out, true);
  }

  static synchronized void silence() {
    if (!(System.out instanceof FlacChatter)) {
      System.setOut(new FlacChatter(System.out));
    }
  }

  @Override
  public void println(String line) {
    if (line == null || !line.startsWith("readResidual elsecase")) {
      super.println(line);
    }
  }
}
