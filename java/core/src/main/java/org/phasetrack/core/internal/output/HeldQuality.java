package org.phasetrack.core.internal.output;

import org.phasetrack.core.internal.filter.Quality;

/** A copy of a {@link Quality}, which stays as it was when its producer moves on. */
final class HeldQuality implements Quality {
  private boolean locked;
  private double snr;

  void set(Quality other) {
    set(other.locked(), other.snr());
  }

  void set(boolean isLocked, double ratio) {
    locked = isLocked;
    snr = ratio;
  }

  @Override
  public boolean locked() {
    return locked;
  }

  @Override
  public double snr() {
    return snr;
  }
}
