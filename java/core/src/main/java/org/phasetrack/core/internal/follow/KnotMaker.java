package org.phasetrack.core.internal.follow;

import java.util.function.Consumer;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** Turns the bank's best history into knots, in reduced samples, and judges the lock along it. */
final class KnotMaker {
  /** The variance of a prediction, in turns squared, up to which it is locked: 0.26 rad^2. */
  private static final double LOCKED_VARIANCE = 0.26 / (Turns.RADIANS * Turns.RADIANS);

  /**
   * Across a gap, the count is kept up to this variance, 0.6 rad^2. A slip is then 4 deviations.
   */
  private static final double COUNTED_VARIANCE = 0.6 / (Turns.RADIANS * Turns.RADIANS);

  /** A carrier that is on fails to show in one block now and then, but not in so many in a row. */
  private static final int GAP_BLOCKS = 3;

  /** The blocks in a row, in phase, that confirm a lock after a slip: twice the cubic's terms. */
  private static final int LOCK_BLOCKS = 8;

  /** A frequency is worth using while twice its error is under half a turn a block. */
  private static final double USABLE_ERROR = 0.25;

  private final FilterBank bank;
  private final Presence presence;
  private final PathSmoother smoother;
  private final Polynomial state = new Polynomial();

  /** The latest step at or before the last knot, and the phase that it had then. */
  private long done;

  private double donePhase;
  private double doneTime = Double.NEGATIVE_INFINITY;

  /** Whether the count has broken since the last knot, and since the last lock. */
  private boolean slipped = true;

  private boolean countLost = true;
  private boolean locked;

  /** The blocks in a row, up to {@link #done}, that were in phase. */
  private int run;

  KnotMaker(FilterBank bank, Presence presence) {
    this.bank = bank;
    this.presence = presence;
    smoother = new PathSmoother(bank);
  }

  /** The steps that have no knot yet. */
  long backlog() {
    return bank.latest() - done;
  }

  /**
   * Makes the knots up to a time, and one for that very time, which may lie beyond the last block.
   */
  void make(double until, Consumer<Knot> knots) {
    if (until <= doneTime) {
      return;
    }
    long last = done;
    while (last < bank.latest() && bank.step(last + 1).time <= until) {
      last++;
    }
    smoother.smooth(done, last);
    // Another history may have become the best, with another count of turns.
    if (Math.abs(smoother.state(done, state).c0 - donePhase) > 0.25) {
      slip();
    }
    while (done < last) {
      judge(++done);
      double time = bank.step(done).time;
      if (time > doneTime && time < until) {
        knots.accept(knot(time));
      }
    }
    donePhase = smoother.state(done, state).c0;
    knots.accept(knot(until));
  }

  private void slip() {
    slipped = true;
    countLost = true;
    locked = false;
    run = 0;
  }

  private void judge(long number) {
    if (breaksCount(number)) {
      slip();
    }
    run = isInPhase(number) ? Math.min(LOCK_BLOCKS, run + 1) : 0;
    if (run > 0) {
      int ahead = 0;
      while (countLost
          && run + ahead < LOCK_BLOCKS
          && number + ahead < bank.latest()
          && isInPhase(number + ahead + 1)) {
        ahead++;
      }
      locked = !countLost || run + ahead == LOCK_BLOCKS;
      countLost = !locked;
    } else {
      int off = 1;
      while (off < GAP_BLOCKS && number + off <= bank.latest() && !isInPhase(number + off)) {
        off++;
      }
      locked &= off < GAP_BLOCKS && predictedVariance(number) < LOCKED_VARIANCE;
    }
  }

  private boolean isInPhase(long number) {
    return bank.step(number).filters[smoother.filter(number) * Step.SIZE + Step.WEIGHT] > 0
        && predictedVariance(number) < LOCKED_VARIANCE
        && !breaksCount(number);
  }

  private boolean breaksCount(long number) {
    return bank.step(number).jumped[smoother.filter(number)]
        || predictedVariance(number) > COUNTED_VARIANCE;
  }

  private double predictedVariance(long number) {
    return bank.step(number).filters[smoother.filter(number) * Step.SIZE + Step.COVARIANCE];
  }

  private Knot knot(double time) {
    Step step = bank.step(done);
    Model model = FilterBank.model(smoother.filter(done));
    smoother.state(done, state).shift(time - step.time);
    double error = smoother.frequencyError(done, time - step.time);
    boolean present = presence.isPresent(time) && done > 0 && error * step.length < USABLE_ERROR;
    double bandwidth =
        Math.max(model.bandwidth(), Math.sqrt(model.diffusion())) / Math.PI / step.length;
    double whole = Turns.nearest(state.c0);
    Knot knot =
        new Knot(
            time,
            step.turns + (long) whole,
            state.c0 - whole,
            state.c1,
            2 * state.c2,
            error,
            step.density,
            bandwidth,
            present,
            present && locked,
            slipped);
    slipped = false;
    doneTime = time;
    return knot;
  }
}
