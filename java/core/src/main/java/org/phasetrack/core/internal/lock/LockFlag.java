package org.phasetrack.core.internal.lock;

import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;

/** Whether an engine is locked, and how well. It marks each change of lock on the sink. */
final class LockFlag implements Quality {
  private final TrackSink sink;
  private boolean locked;
  private boolean followed;
  private boolean countLost;
  private double snr;
  private double density;
  private double frequencyError;

  LockFlag(TrackSink sink) {
    this.sink = sink;
  }

  @Override
  public boolean locked() {
    return locked;
  }

  @Override
  public double snr() {
    return snr;
  }

  @Override
  public boolean present() {
    return locked || followed;
  }

  @Override
  public double density() {
    return density;
  }

  @Override
  public double frequencyError() {
    return frequencyError;
  }

  /** Sets the figures that {@link #snr}, {@link #density} and {@link #frequencyError} give. */
  void setLevel(double ratio, double noiseDensity, double error) {
    snr = ratio;
    density = noiseDensity;
    frequencyError = error;
  }

  /** The same, for noise that is so many times oversampled, and is the only cause of error. */
  void setLevel(double ratio, double oversampling, ErrorBar errorBar) {
    double noiseDensity = ratio > 0 ? oversampling / Math.min(ratio, Float.MAX_VALUE) : 0;
    setLevel(ratio, noiseDensity, errorBar.of(noiseDensity));
  }

  /** Starts unlocked, and marks nothing. */
  void reset() {
    locked = false;
    followed = false;
    countLost = false;
    setLevel(0, 0, 0);
  }

  /** Carries on from another engine's flag, and marks nothing. */
  void restore(boolean wasLocked, boolean wasLost) {
    locked = wasLocked;
    countLost = wasLost;
  }

  boolean countLost() {
    return countLost;
  }

  /** Notes that the count of turns cannot be vouched for. The next lock will say so. */
  void loseCount() {
    countLost = true;
  }

  /** Notes that the count of turns has been kept after all. */
  void keepCount() {
    countLost = false;
  }

  /** Says whether the frequency is worth using while there is no lock. */
  void setFollowed(boolean now) {
    followed = now;
  }

  void set(boolean now) {
    if (now != locked) {
      locked = now;
      if (now && countLost) {
        sink.mark(Event.SLIP);
        countLost = false;
      }
      sink.mark(now ? Event.LOCK : Event.UNLOCK);
    }
  }
}
