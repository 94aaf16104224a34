package org.phasetrack.core.internal.follow;

/**
 * Where a follower starts, in turns and samples.
 *
 * @param sample the index of its first sample
 * @param frequency at that sample, with its standard deviation in {@code frequencyError}
 * @param rate with its standard deviation in {@code rateError}
 * @param power the carrier's
 * @param density the power that the noise would have if it were everywhere as dense as beside it
 * @param coherent the samples over which the carrier is known to keep its phase
 */
public record Onset(
    long sample,
    double frequency,
    double frequencyError,
    double rate,
    double rateError,
    double power,
    double density,
    double coherent) {
  /** Returns the same line, with its errors times a share. */
  public Onset surer(double share) {
    return new Onset(
        sample,
        frequency,
        frequencyError * share,
        rate,
        rateError * share,
        power,
        density,
        coherent);
  }

  /** Returns the same line from another sample. */
  public Onset at(long other) {
    double moved = frequency + rate * (double) (other - sample);
    return new Onset(other, moved, frequencyError, rate, rateError, power, density, coherent);
  }
}
