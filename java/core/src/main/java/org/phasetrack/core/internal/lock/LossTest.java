package org.phasetrack.core.internal.lock;

/**
 * Page's cumulative sum test for a carrier's in-phase part having fallen away, as it must in a
 * dropout and in a slip.
 *
 * <p>The sum is the log likelihood ratio of an in-phase mean of -0.3 to one of 1, in Gaussian
 * noise. A dropout has a mean of 0 and a slip passes through -1, so one test serves both.
 */
final class LossTest {
  /** Halfway between the two means. */
  private static final double MIDWAY = 0.35;

  /** The distance between the means, over one component's share of the noise: 1.3 / 0.5. */
  private static final double SLOPE = 2.6;

  /** By Wald's bound, noise takes a sum that has left 0 this far with a chance under e^-14. */
  private static final double ALARM = 14;

  /**
   * A slip is over sooner in more noise, and so gathers less evidence. The alarm is therefore at
   * most this over the square of the prediction's variance. AutoRobustnessTest calibrates it, by
   * counting slips that go unmarked near the threshold, and fails at four times this.
   */
  private static final double SLIP_EVIDENCE = 0.16;

  private final Sums evidence = new Sums();
  private double sum;

  void clear() {
    sum = 0;
    evidence.clear();
  }

  /** Takes a chunk, and the noise density over the carrier's power. */
  void add(Sums chunk, double density) {
    sum += SLOPE * ((MIDWAY - 1) * chunk.count() - chunk.excess()) / density;
    if (sum > 0) {
      evidence.add(chunk);
    }
  }

  /** Returns whether the samples since the last {@link #clear} leave any doubt. */
  boolean doubts() {
    return !(sum <= 0);
  }

  /** Returns whether the doubt is beyond chance, given the prediction's variance in rad^2. */
  boolean alarms(double variance) {
    return !(sum < ALARM && sum * variance * variance < SLIP_EVIDENCE);
  }

  /** Copies out the sums of the doubtful samples. */
  Sums evidence(Sums into) {
    return into.set(evidence);
  }
}
