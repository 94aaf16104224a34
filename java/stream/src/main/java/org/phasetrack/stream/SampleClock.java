package org.phasetrack.stream;

/**
 * Finds lost samples, by checking each time stamp against the samples since the last one.
 *
 * <p>A stamp may be second-hand. File Meta Sink repeats a stamp over a segment that a tag ends, and
 * then counts on from that stale time until the radio gives it a true one. So the clock keeps two
 * marks, the latest stamp and the latest first-hand one, and a stamp may agree with either.
 */
public final class SampleClock {
  private record Mark(Stamp stamp, long position) {
    /** Returns how many seconds later another mark's stamp is than the samples account for. */
    double excess(Mark next, double rate) {
      return next.stamp.since(stamp) - (double) (next.position - position) / rate;
    }
  }

  private Mark firstHand;
  private Mark latest;

  /**
   * Returns the rate at which to count samples against their stamps, when a user overrides the
   * stated rate. A small correction leaves the stated rate, since the stamps come from the same
   * oscillator and share its error. So does a rate of 1, which asks for times in samples.
   *
   * @param stated the rate that came with the stamps, or NaN
   * @param given the user's rate, or NaN
   */
  public static double countingRate(double stated, double given) {
    boolean keeps =
        Double.isNaN(given) || given == 1 || Ratios.agree(given, stated, Ratios.SAME_RATE);
    return keeps && !Double.isNaN(stated) ? stated : given;
  }

  /** Forgets every stamp, so that the next one starts the clock. */
  public void forget() {
    firstHand = null;
    latest = null;
  }

  /**
   * Takes the stamp of a sample, and returns the seconds that were lost before it. That is exactly
   * 0 if the stamp agrees with the count of samples, and negative if the time went back.
   *
   * @param position the sample's index, counting only those that arrived
   * @param rate samples per second
   * @param tolerance the seconds by which two stamps may disagree with nothing lost
   */
  public double lost(Stamp stamp, long position, double rate, double tolerance) {
    double excess = excess(stamp, position, rate, tolerance);
    return Math.abs(excess) <= tolerance ? 0 : excess;
  }

  /** As {@link #lost}, but it also returns a first-hand stamp's error if that is in tolerance. */
  double excess(Stamp stamp, long position, double rate, double tolerance) {
    Mark mark = new Mark(stamp, position);
    if (latest != null) {
      boolean stale = stamp.since(latest.stamp) == 0;
      boolean countsOnFromStale =
          !latest.equals(firstHand) && Math.abs(latest.excess(mark, rate)) <= tolerance;
      if (stale || countsOnFromStale) {
        latest = mark;
        return 0;
      }
    }
    double excess = firstHand == null ? 0 : firstHand.excess(mark, rate);
    firstHand = mark;
    latest = mark;
    return excess;
  }

  /** Takes a stamp that a recorder worked out for itself, and which so shows no loss. */
  void takeSecondHand(Stamp stamp, long position) {
    latest = new Mark(stamp, position);
  }

  /** Returns the samples per second from the latest stamp to another; NaN if there is none. */
  double impliedRate(Stamp stamp, long position) {
    return latest == null
        ? Double.NaN
        : (double) (position - latest.position) / stamp.since(latest.stamp);
  }

  /** Returns the samples from the latest first-hand stamp to a position; 0 if there is none. */
  long samplesSinceStamp(long position) {
    return firstHand == null ? 0 : position - firstHand.position;
  }
}
