package org.phasetrack.recordings;

/** The values in a WAV header that the reader and the writer must agree on. */
public final class Wav {
  public static final int PCM = 1;
  public static final int FLOAT = 3;
  public static final long NO_SIZE = 0xffffffffL;

  /** A program that writes to a pipe cannot know the size, and puts 2 or 4 GiB or just under. */
  public static final long PLACEHOLDER_SIZE = 0x7fff0000L;

  private Wav() {}
}
