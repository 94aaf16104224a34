package org.phasetrack.core.internal.pipeline;

/**
 * A carrier that keeps its slot and its number across a restart, if it is found again.
 *
 * @param frequency in cycles per sample
 */
record Known(int slot, long number, double frequency) {
  Known at(double other) {
    return new Known(slot, number, other);
  }
}
