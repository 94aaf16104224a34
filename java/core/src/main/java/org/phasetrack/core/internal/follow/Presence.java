package org.phasetrack.core.internal.follow;

/**
 * Judges whether a carrier is there, from the power in its blocks. A cumulative sum of their
 * evidence <i>confirms</i> it each time that it passes a threshold. The gaps between confirmations
 * teach how long this carrier stays away when it is keyed or fades.
 */
final class Presence {
  /** Noise alone takes the sum this far with a chance under e^-14, or one in a million, a block. */
  private static final double THRESHOLD = 14;

  /** No block counts for more than this, so that one burst of static confirms nothing. */
  private static final double GREATEST_EVIDENCE = 6;

  /** A carrier is still expected for so many times the longest recent gap. */
  private static final double PATIENCE = 1.5;

  /** A gap is forgotten over so many times its own length. */
  private static final double GAP_MEMORY = 100;

  private double sum;
  private double sumBegan;
  private double first = Double.POSITIVE_INFINITY;
  private double latest = Double.NEGATIVE_INFINITY;
  private double longestGap;
  private double usualGap;

  /** Takes a block, with the mean SNR of blocks in which the carrier is on. */
  void add(double time, double length, double evidence, double meanSnr) {
    double mean =
        Math.min(GREATEST_EVIDENCE, Math.max(1, meanSnr) - Math.log1p(Math.max(1, meanSnr)));
    usualGap = 2 * THRESHOLD / mean * length;
    sumBegan = sum > 0 ? sumBegan : time;
    sum = Math.max(0, sum + Math.min(GREATEST_EVIDENCE, evidence));
    if (sum > THRESHOLD) {
      double gap = isConfirmed() ? time - latest : 0;
      longestGap = Math.max(gap, longestGap - gap / GAP_MEMORY);
      first = Math.min(first, sumBegan);
      latest = time;
      sum = 0;
    }
  }

  boolean isConfirmed() {
    return latest >= first;
  }

  /** The time at which the carrier first showed. */
  double first() {
    return first;
  }

  /** The time at which it was last confirmed. */
  double latest() {
    return latest;
  }

  /** The time within which a carrier that is on is all but sure to be confirmed again. */
  double usualGap() {
    return usualGap;
  }

  /** How long after a confirmation the carrier is still taken to be there. */
  double hang() {
    return Math.max(usualGap, PATIENCE * longestGap);
  }

  /** Returns whether the carrier counts as there at a time, by all the blocks so far. */
  boolean isPresent(double time) {
    return time >= first && time <= latest + hang();
  }
}
