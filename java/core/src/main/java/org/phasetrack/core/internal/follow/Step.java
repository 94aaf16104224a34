package org.phasetrack.core.internal.follow;

/**
 * Every model's Kalman filter at one block: the prediction, and how the block corrected it. The
 * state is the cubic's four coefficients, in turns and reduced samples from the block's middle.
 * Only {@link FilterBank} writes to it.
 */
final class Step {
  /**
   * Where a filter's parts lie: the state, its covariance's upper triangle by rows, and then these.
   */
  static final int COVARIANCE = 4;

  static final int INNOVATION = 14;

  /** One over the innovation's variance; 0 if the block was not used. */
  static final int WEIGHT = 15;

  static final int SIZE = 16;

  private static final int[][] PLACES = {
    {4, 5, 6, 7}, {5, 8, 9, 10}, {6, 9, 11, 12}, {7, 10, 12, 13}
  };

  final double[] filters;

  /** For each filter, the one at the step before that it came from. */
  final int[] parents;

  /** For each filter, whether its phase started anew here. */
  final boolean[] jumped;

  double time;
  double length;

  /** The whole turns that have been taken out of every phase. */
  long turns;

  /** The noise density over the carrier's power, in reduced samples. */
  double density;

  Step(int models) {
    filters = new double[SIZE * models];
    parents = new int[models];
    jumped = new boolean[models];
  }

  /** Returns where the covariance of two coefficients lies. */
  static int place(int row, int column) {
    return PLACES[row][column];
  }
}
