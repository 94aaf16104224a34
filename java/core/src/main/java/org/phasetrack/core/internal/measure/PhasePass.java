package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * Runs a {@link Follower} through a strip, with a long look ahead. The ridge starts it, and starts
 * it again whenever it loses the line.
 */
final class PhasePass {
  /** The blocks that a follower keeps, which take 30 MB. */
  private static final int DEPTH = 2048;

  /** A follower with over so many times the line's power has another. Morse gives 5. */
  private static final double STRONGER = 7;

  /**
   * A live follower uses blocks with an SNR of 6, in which noise now and then looks like a gap.
   * With no hurry, they are made long enough for this, in which that all but never happens.
   */
  private static final double SURE_SNR = 32;

  /** The blocks in which that SNR is measured, which is twice a follower's memory of the noise. */
  private static final double PROBE_BLOCKS = 256;

  private final Clearing clearing;
  private final Baseband samples;
  private final Ridge ridge;
  private final double shortestBlock;
  private final double meanPower;
  private boolean broken;
  private final Polynomial scratch = new Polynomial();

  PhasePass(Clearing clearing, Ridge ridge, double shortestBlock) {
    this.clearing = clearing;
    this.ridge = ridge;

    samples = clearing.strip().samples();
    meanPower = ridge.trace().power();
    double sure =
        Math.min(SURE_SNR * leastDensity(shortestBlock), clearing.band().baseWindow() / 2.0);
    this.shortestBlock = Math.max(shortestBlock, Math.min(sure, ridge.window() / 4));
  }

  /** Returns the knots of an unbroken stretch at which a follower had the line. */
  List<Knot> follow(Interval stretch) {
    List<Knot> knots = new ArrayList<>();
    int end = samples.index(stretch.end());
    for (int at = samples.index(stretch.start()); at < end; ) {
      at = followFrom(at, end, knots);
    }
    return knots;
  }

  /**
   * Returns the noise density over the power, as a follower sees it where the line is strongest.
   */
  private double leastDensity(double block) {
    Trace.Point strongest =
        Collections.max(ridge.trace().points(), Comparator.comparingDouble(Trace.Point::power));
    int first = samples.index(strongest.time() - PROBE_BLOCKS / 2 * block);
    Follower probe = follower(first, block);
    probe.process(
        samples.iq(), first, samples.index(strongest.time() + PROBE_BLOCKS / 2 * block) - first);
    return probe.density() * samples.step();
  }

  private Follower follower(int first, double block) {
    double step = samples.step();
    return new Follower(onset(first), block / step, 1, f -> clearing.gain(f / step), DEPTH);
  }

  /** Returns the index at which to start again. */
  private int followFrom(int first, int end, List<Knot> knots) {
    double step = samples.step();
    Follower follower = follower(first, shortestBlock);
    int hop = (int) (ridge.window() / step / 2);
    int at = first;
    int trusted = first;
    while (at < end && trusted >= at - hop) {
      int count = Math.min(hop, end - at);
      follower.process(samples.iq(), at, count);
      at += count;
      trusted = isOnLine(follower, at) ? at : trusted;
    }
    double until = samples.time(trusted);
    follower.writeKnots(
        trusted,
        knot -> {
          Knot placed = knot.rescaled(samples.time(0), step, 1);
          if (placed.time() >= samples.time(first) && placed.time() <= until) {
            keep(placed, knots);
          }
        });
    return Math.max(Math.max(trusted, first + hop), at - hop);
  }

  /** Leaves out a knot that has no line or another one, and marks a slip at the next. */
  private void keep(Knot knot, List<Knot> knots) {
    boolean own =
        knot.present()
            && (!ridge.isFarFrom(knot.time(), knot.frequency(), knot.error())
                || ridge.isSpreadAt(knot.time(), meanPower));
    if (own) {
      knots.add(broken ? knot.withPhase(knot.turns(), knot.phase(), true) : knot);
    }
    broken = !own;
  }

  private boolean isOnLine(Follower follower, int index) {
    double time = samples.time(index);
    double frequency = follower.expected(index, scratch).c1 / samples.step();
    return !follower.isLost()
        && (!ridge.isFarFrom(time, frequency, follower.frequencyError() / samples.step())
            || (follower.isPresent()
                && follower.power() < STRONGER * meanPower
                && ridge.isSpreadAt(time, meanPower)));
  }

  private Onset onset(int index) {
    double step = samples.step();
    double window = ridge.window() / step;
    Trace.Point near = ridge.around(samples.time(index));
    ridge.course().expand(samples.time(index), scratch).stretch(step);
    // These errors are those of a bin, so that the ridge's samples are not counted twice.
    return new Onset(
        index,
        scratch.c1,
        1 / window,
        2 * scratch.c2,
        1 / window / window,
        near.power(),
        near.density() / step,
        window);
  }
}
