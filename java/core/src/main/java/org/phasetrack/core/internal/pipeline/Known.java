package org.phasetrack.core.internal.pipeline;

/**
 * A carrier that keeps its slot and its number across a restart, if it is found again. Its
 * frequency and rate are in turns and samples.
 *
 * @param chosen whether the user pointed at it
 */
record Known(int slot, long number, double frequency, double rate, boolean chosen) {
  /** It may be so many cycles in a pace from there after a gap, which is usually 16 Hz. */
  private static final double MARGIN = 8;

  /** A gap and the search after it may take so many paces. */
  private static final double AWAY = 4;

  /** Returns how far from its frequency it may be found again. */
  double margin(double pace) {
    return MARGIN / pace + Math.abs(rate) * AWAY * pace;
  }

  /** Returns it so many cycles per sample higher. */
  Known shifted(double by) {
    return new Known(slot, number, frequency + by, rate, chosen);
  }

  /** Returns it in samples that are so many times as long. */
  Known decimated(int factor) {
    return new Known(slot, number, frequency * factor, rate * factor * factor, chosen);
  }
}
