package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.PhaseState;

/**
 * An immutable snapshot of a carrier's track, from which an engine with another filter, or at
 * another rate, carries on.
 *
 * @param countLost whether the next lock must be marked as a slip
 * @param waited in a dropout or after a seed, the samples so far
 * @param waitLimit the samples after which that wait ends
 */
public record TrackState(
    PhaseState phase, Level level, Mode mode, boolean countLost, double waited, double waitLimit) {
  /** What an engine is doing. */
  public enum Mode {
    SEARCHING,
    TRACKING,
    COASTING,
    /** Coasting from the user's seed, or from a guess after a gap; any phase will do. */
    SEEDED
  }

  /**
   * A carrier's level.
   *
   * @param amplitude 0 if it is not known
   * @param noise the noise power over the carrier's
   * @param density what that would be if the noise were everywhere as dense as at the carrier
   * @param averaged how many samples these have been averaged over, and so how sure they are
   */
  public record Level(double amplitude, double noise, double density, double averaged) {}

  /**
   * Returns this state in other samples: the new instant t is the old {@code shift + t * ratio}.
   *
   * @param oversampling that of the new samples' noise
   */
  public TrackState rescaled(double shift, double ratio, double oversampling) {
    if (shift == 0 && ratio == 1) {
      return this;
    }
    double density = level.density() / ratio;
    return new TrackState(
        phase.rescaled(shift, ratio),
        new Level(level.amplitude(), density / oversampling, density, level.averaged() / ratio),
        mode,
        countLost,
        waited / ratio,
        waitLimit / ratio);
  }
}
