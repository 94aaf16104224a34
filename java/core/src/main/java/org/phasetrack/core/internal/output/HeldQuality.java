package org.phasetrack.core.internal.output;

import org.phasetrack.core.internal.filter.Quality;

/** A copy of a {@link Quality}, which stays as it was when its producer moves on. */
final class HeldQuality implements Quality {
  private boolean locked;
  private boolean present;
  private double snr;
  private double density;
  private double frequencyError;

  void set(Quality other) {
    set(other, 1, 1);
  }

  /** Copies the quality of a track at a lower rate, by a factor, and scales its SNR. */
  void set(Quality other, double factor, double snrScale) {
    locked = other.locked();
    present = other.present();
    snr = other.snr() * snrScale;
    density = other.density() * factor;
    frequencyError = other.frequencyError() / factor;
  }

  @Override
  public boolean locked() {
    return locked;
  }

  @Override
  public boolean present() {
    return present;
  }

  @Override
  public double snr() {
    return snr;
  }

  @Override
  public double density() {
    return density;
  }

  @Override
  public double frequencyError() {
    return frequencyError;
  }
}
