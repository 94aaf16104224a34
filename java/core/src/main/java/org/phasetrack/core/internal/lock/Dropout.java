package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Turns;

/** Watches for a carrier to show again while its track coasts, and knows when to stop waiting. */
final class Dropout {
  enum Verdict {
    WAITING,
    /** The carrier is back, where the track expects it. */
    RETURNED,
    /** The wait is over, or the carrier is back in another phase. */
    LOST
  }

  /** The significance at which a carrier shows. Noise passes it once in e^11, or 60000, tries. */
  private static final double SHOWN = 11;

  /** A radian, in turns. That is the rms error at which {@link CoastLimit} ends a wait. */
  private static final double IN_PHASE = 1 / Turns.RADIANS;

  /** The samples that may hold the carrier. Older ones are dropped, so as not to dilute it. */
  private final Sums evidence = new Sums();

  private double elapsed;
  private double limit;
  private boolean anyPhase;

  /** Returns whether some samples hold more than noise would. */
  static boolean shows(Sums samples, double oversampling) {
    return samples.significance(oversampling) > SHOWN;
  }

  /** Returns whether some samples hold a carrier well within the phase that counts as a return. */
  static boolean showsInPhase(Sums samples, double oversampling) {
    return shows(samples, oversampling) && Math.abs(samples.angle()) < IN_PHASE / 2;
  }

  /**
   * Begins a wait.
   *
   * @param anyPhase whether the carrier may come in any phase, as it may after a seed
   */
  void begin(double elapsedSamples, double limitSamples, boolean anyPhase) {
    elapsed = elapsedSamples;
    limit = limitSamples;
    this.anyPhase = anyPhase;
    evidence.clear();
  }

  double elapsed() {
    return elapsed;
  }

  double limit() {
    return limit;
  }

  /**
   * Takes a chunk that was turned back by the coasting track.
   *
   * @param usable false if the carrier's level was not yet known, so that the chunk has no scale
   * @param density the noise density over the carrier's power
   */
  Verdict add(Sums chunk, boolean usable, double oversampling, double density) {
    elapsed += chunk.count();
    if (chunk.significance(oversampling) > 2 * SHOWN) {
      evidence.clear(); // What came before could only dilute it.
    }
    if (usable) {
      evidence.add(chunk);
    }
    if (elapsed > limit) {
      return Verdict.LOST;
    }
    if (evidence.count() > 0 && shows(evidence, oversampling)) {
      return anyPhase || Math.abs(evidence.angle()) < IN_PHASE ? Verdict.RETURNED : Verdict.LOST;
    }
    // A weak carrier shows in about SHOWN * density samples, so four times that is ample.
    if (!anyPhase && evidence.count() > Math.max(elapsed / 2, 4 * SHOWN * density)) {
      evidence.clear();
    }
    return Verdict.WAITING;
  }

  /** Copies out the sums that showed the carrier. */
  Sums evidence(Sums into) {
    return into.set(evidence);
  }
}
