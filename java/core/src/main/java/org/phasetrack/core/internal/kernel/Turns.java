package org.phasetrack.core.internal.kernel;

/** Angles in turns, the unit used inside the tracker because wrapping them is exact. */
public final class Turns {
  public static final double RADIANS = 2 * Math.PI;

  /** Adding and subtracting this rounds anything under 2^51, faster than {@link Math#rint}. */
  public static final double ROUNDER = 0x1.8p52;

  private Turns() {}

  public static double nearest(double turns) {
    return (turns + ROUNDER) - ROUNDER;
  }

  /** Returns the same angle within half a turn of zero. */
  public static double wrap(double turns) {
    return turns - nearest(turns);
  }

  /** Returns the same value within half a period of zero. A period of 0 leaves it as it is. */
  public static double wrap(double value, double period) {
    return period == 0 ? value : value - period * nearest(value / period);
  }
}
