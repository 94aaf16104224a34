package org.phasetrack.core;

/** Angles in turns, the unit used inside the tracker because wrapping them is exact. */
final class Turns {
  static final double RADIANS = 2 * Math.PI;

  /** Adding and subtracting this rounds anything under 2^51, faster than {@link Math#rint}. */
  static final double ROUNDER = 0x1.8p52;

  private Turns() {}

  static double nearest(double turns) {
    return (turns + ROUNDER) - ROUNDER;
  }

  /** Returns the same angle within half a turn of zero. */
  static double wrap(double turns) {
    return turns - nearest(turns);
  }
}
