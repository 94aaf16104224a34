package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import java.util.List;
import org.phasetrack.core.internal.filter.Knot;

/**
 * Says when a follower's frequency is not to be trusted over the ridge's. One that can hardly lock
 * has a line too weak for its error bar to hold. And what moves a carrier's power moves its phase
 * too, so on a fading line it is faithful to swings that are no change of frequency.
 */
final class FollowerCheck {
  /** The knots that are compared with the ridge. */
  private static final int GLANCES = 512;

  /** A follower must be locked at this share of them. Keying with no common phase gives 0.3. */
  private static final double LEAST_LOCKED = 0.05;

  /** On a steady line, it must be for most of them. */
  private static final double LEAST_LOCKED_STEADY = 0.5;

  /**
   * A follower swings if one knot in five is so many error bars off the ridge. Chance gives 1.3.
   */
  private static final double SWINGS = 2;

  private FollowerCheck() {}

  static boolean fails(List<Knot> knots, Ridge ridge) {
    double[] misses = new double[Math.min(GLANCES, knots.size())];
    int locked = 0;
    for (int i = 0; i < misses.length; i++) {
      Knot knot = knots.get((int) ((long) i * knots.size() / misses.length));
      locked += knot.locked() ? 1 : 0;
      misses[i] =
          Math.abs(knot.frequency() - ridge.course().frequency(knot.time()))
              / ridge.course().error(knot.time());
    }
    Arrays.sort(misses);
    return locked <= (ridge.fades() ? LEAST_LOCKED : LEAST_LOCKED_STEADY) * misses.length
        || (misses[misses.length * 4 / 5] > SWINGS && ridge.fades());
  }
}
