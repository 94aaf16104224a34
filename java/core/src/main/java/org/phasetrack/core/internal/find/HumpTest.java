package org.phasetrack.core.internal.find;

/**
 * Tells a line from a hump of noise that is only a few bandwidths wide. In one window such noise
 * has so few independent samples that a polynomial phase often explains most of it.
 *
 * <p>What gives it away is its amplitude, which wanders where a carrier's does not. If the slow
 * part of that wander is more than the wider noise explains, the line must stand out against the
 * wander itself. Its evidence is summed over consecutive windows, so that a fading carrier is only
 * taken later.
 */
final class HumpTest {
  /** The cosines of the amplitude that count as slow. They reach three cycles in a window. */
  static final int TERMS = 6;

  /** White noise gives the slow terms so many times their mean power in one window of 160. */
  private static final double COLOURED = 3;

  /**
   * A window counts for the line if the carrier has over so many times the power of the wander.
   * Noise with a Rayleigh envelope has pi / (4 - pi) = 3.7, and the fit picks its best moments.
   */
  private static final double NEUTRAL = 20;

  /**
   * The sum of the logs of that ratio over {@link #NEUTRAL} that a line needs. One window is enough
   * if the wander is 26 dB down. Both are choices, which MisleadingSignalsTest checks on narrow
   * noise.
   */
  private static final double ENOUGH = 3;

  /** In white noise, 16 independent bins fall so far below the mean in one window of 1000. */
  private static final double UNEVEN = 2.5;

  private double evidence;

  void clear() {
    evidence = 0;
  }

  /**
   * Takes a window, and returns whether its line can be believed. Powers are over the line's.
   *
   * @param wander the power in the slow terms of the amplitude
   * @param beside the power of the noise in one bin, beyond the hump if there is one
   * @param mean the same over all the bins that were fitted
   */
  boolean passes(double wander, double beside, double mean) {
    evidence = Math.max(0, evidence - Math.log(NEUTRAL * wander));
    return mean < UNEVEN * beside || wander < COLOURED * TERMS * beside / 2 || evidence > ENOUGH;
  }
}
