package org.phasetrack.core;

/** Checks each time stamp against the last one and the samples between them. */
final class RadioClock {
  private boolean known;
  private double seconds;
  private double fraction;
  private long position;

  void forget() {
    known = false;
  }

  /** Takes a stamp, and returns whether it is over half a sample from where it should be. */
  boolean jumps(double newSeconds, double newFraction, long newPosition, double sampleRate) {
    double elapsed = (newSeconds - seconds) + (newFraction - fraction);
    boolean jumped =
        known && Math.abs(elapsed * sampleRate - (double) (newPosition - position)) > 0.5;
    known = true;
    seconds = newSeconds;
    fraction = newFraction;
    position = newPosition;
    return jumped;
  }
}
