package org.phasetrack.core;

import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.DopplerCurve;
import org.phasetrack.core.internal.reduce.DopplerGuide;

/**
 * The frequency that a carrier is expected to have, in Hz from the middle of the band. It is linear
 * between rows, and held before the first and after the last. It is immutable.
 */
public final class DopplerTable {
  /** With larger numbers, a double could not hold the phase to a thousandth of a turn. */
  private static final double MOST_TURNS = 4e12;

  private final DopplerCurve curve;
  private final double start;
  private final double length;

  private DopplerTable(DopplerCurve curve, double start, double length) {
    this.curve = curve;
    this.start = start;
    this.length = length;
  }

  /**
   * Makes a table of one row or more. The arrays are copied.
   *
   * @throws SettingException if a value is not finite, or the times do not rise
   */
  public static DopplerTable of(double[] seconds, double[] hertz) {
    if (seconds.length == 0 || seconds.length != hertz.length) {
      throw new SettingException("A Doppler table needs rows, each with a time and a frequency.");
    }
    double length = seconds[seconds.length - 1] - seconds[0];
    for (int row = 0; row < seconds.length; row++) {
      if (!Double.isFinite(seconds[row] + hertz[row])
          || (row > 0 && !(seconds[row] - seconds[0] > seconds[row - 1] - seconds[0]))) {
        throw new SettingException(
            "Row " + row + " of the Doppler table must be finite, and later than the one before.");
      }
      if (Math.abs(hertz[row]) * Math.max(1, length) > MOST_TURNS) {
        throw new SettingException(
            "The Doppler table is too long for its frequencies to keep the phase. Give a part of it, in seconds and Hz from the tuning.");
      }
    }
    return new DopplerTable(new DopplerCurve(seconds, hertz), seconds[0], length);
  }

  /** Returns the same table with its times counted from one of them. */
  public DopplerTable from(double seconds) {
    return new DopplerTable(curve, start - seconds, length);
  }

  /** Returns the time of the first row. */
  public double start() {
    return start;
  }

  /** Returns the time of the last. */
  public double end() {
    return start + length;
  }

  /** Returns the frequency at a time, in Hz. */
  public double frequency(double seconds) {
    return curve.frequency(seconds - start);
  }

  /** Returns the phase that it has gained from time 0 to another, in radians. */
  public double phase(double seconds) {
    return Turns.RADIANS * (curve.phase(seconds - start) - curve.phase(-start));
  }

  /** Returns the rate at a time, in Hz/s. */
  public double rate(double seconds) {
    return curve.rate(seconds - start);
  }

  /** Has a guide follow this table, with time 0 at a sample. */
  void lay(DopplerGuide guide, long sample, double sampleRate) {
    guide.follow(sample, curve, -start, sampleRate);
  }
}
