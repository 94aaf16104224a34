package org.phasetrack.core.internal.filter;

/**
 * The track at one instant, in turns and samples.
 *
 * @param phase less {@code turns}
 * @param error the standard deviation of the frequency
 * @param density the noise density over the carrier's power
 * @param bandwidth that of the filter in use, as the setting would give it
 * @param slipped whether the count of turns may have broken since the knot before
 */
public record Knot(
    double time,
    long turns,
    double phase,
    double frequency,
    double rate,
    double error,
    double density,
    double bandwidth,
    boolean present,
    boolean locked,
    boolean slipped) {
  /** Returns a knot with no signal. */
  public static Knot absent(double time) {
    return new Knot(time, 0, 0, 0, 0, 0, 0, 0, false, false, true);
  }

  /** Returns this knot with another phase, and another word on whether the count has broken. */
  public Knot withPhase(long wholeTurns, double fraction, boolean broken) {
    return new Knot(
        time,
        wholeTurns,
        fraction,
        frequency,
        rate,
        error,
        density,
        bandwidth,
        present,
        locked,
        broken);
  }

  /**
   * Returns this knot in other units.
   *
   * @param origin the new instant that the old 0 is
   * @param ratio new samples for each old one
   * @param exponent what the phase is to be divided by
   */
  public Knot rescaled(double origin, double ratio, int exponent) {
    double per = 1 / ratio / exponent;
    return new Knot(
        origin + time * ratio,
        Math.floorDiv(turns, exponent),
        (Math.floorMod(turns, exponent) + phase) / exponent,
        frequency * per,
        rate * per / ratio,
        error * per,
        density * ratio,
        bandwidth / ratio,
        present,
        locked,
        slipped);
  }
}
