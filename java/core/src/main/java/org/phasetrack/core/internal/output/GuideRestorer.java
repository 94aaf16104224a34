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
   * Makes a run of such values whole.
   *
   * @param position the sample that made the first; the others follow it one by one
   */
  void restore(
      int order, double[] values, int count, long position, double delay, double sampleRate) {
    DopplerGuide.Piece piece = null;
    for (int j = 0; j < count; j++) {
      double instant = (double) (position + j) - delay;
      piece = piece == null || instant >= piece.end() ? guide.piece(instant) : piece;
      values[j] = sum(order, values[j], piece.at(order, instant), sampleRate);
    }
  }

  /** Does the same for phases in turns. */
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
