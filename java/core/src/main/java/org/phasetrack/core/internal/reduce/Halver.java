package org.phasetrack.core.internal.reduce;

/**
 * Filters one real channel by (1, 6, 15, 20, 15, 6, 1) / 64, and keeps every second value. It holds
 * the partial sums of its next three outputs.
 */
final class Halver {
  private double next;
  private double second;
  private double third;

  /** Takes the first of a pair of values. */
  void begin(double x) {
    next += 6 * x;
    second += 20 * x;
    third += 6 * x;
  }

  /** Takes the second of the pair, and returns the output. */
  double end(double x) {
    double sum = next + x;
    next = second + 15 * x;
    second = third + 15 * x;
    third = x;
    return sum * (1.0 / 64);
  }

  /** Just after {@link #end}, takes a constant from every value so far. */
  void subtract(double x) {
    next -= 57 * x;
    second -= 22 * x;
    third -= x;
  }
}
