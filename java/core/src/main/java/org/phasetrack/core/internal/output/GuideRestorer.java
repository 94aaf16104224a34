package org.phasetrack.core.internal.output;

import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.DopplerGuide;

/** Adds a Doppler table back to the outputs of a tracker that saw the input without it. */
final class GuideRestorer {
  private final DopplerGuide guide;

  GuideRestorer(DopplerGuide guide) {
    this.guide = guide;
  }

  /** Returns the whole of a phase (rad), a frequency (Hz) or a rate (Hz/s), for order 0, 1 or 2. */
  double whole(int order, double residual, double instant, double sampleRate) {
    return sum(order, residual, guide.at(order, instant), sampleRate);
  }

  /**
   * Makes a run of items whole, in each array that the target has.
   *
   * @param position the sample that made the first item; the others follow it one by one
   */
  void restore(
      int order, Target target, int at, int count, long position, double delay, double sampleRate) {
    DopplerGuide.Piece piece = null;
    for (int j = at; j < at + count; j++) {
      double instant = (double) (position + j - at) - delay;
      piece = piece == null || instant >= piece.end() ? guide.piece(instant) : piece;
      double added = piece.at(order, instant);
      if (target.floats() != null) {
        target.floats()[j] = (float) sum(order, target.floats()[j], added, sampleRate);
      }
      if (target.doubles() != null) {
        target.doubles()[j] = sum(order, target.doubles()[j], added, sampleRate);
      }
    }
  }

  /**
   * Adds the guide to a run of phases in turns, the first of which the sample at a position made.
   */
  void restoreTurns(double[] turns, int count, long position, double delay) {
    DopplerGuide.Piece piece = null;
    for (int j = 0; j < count; j++) {
      double instant = (double) (position + j) - delay;
      piece = piece == null || instant >= piece.end() ? guide.piece(instant) : piece;
      turns[j] += piece.at(0, instant);
    }
  }

  private static double sum(int order, double residual, double added, double sampleRate) {
    return order == 1
        ? DopplerGuide.whole(residual, added * sampleRate, sampleRate)
        : residual + added * (order == 0 ? Turns.RADIANS : sampleRate * sampleRate);
  }
}
