package org.phasetrack.core.internal.pipeline;

/**
 * A carrier that keeps its slot and its number across a restart, if it is found again. Its
 * frequency and rate are in turns and samples.
 */
record Known(int slot, long number, double frequency, double rate) {
  /** Returns it so many cycles per sample higher. */
  Known shifted(double by) {
    return new Known(slot, number, frequency + by, rate);
  }

  /** Returns it in samples that are so many times as long. */
  Known decimated(int factor) {
    return new Known(slot, number, frequency * factor, rate * factor * factor);
  }
}
