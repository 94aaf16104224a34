package org.phasetrack.core;

import java.util.List;
import java.util.Optional;

/** Says what a carrier looks like, if that is something other than a signal of its own. */
final class CarrierNotes {
  /** Two frequencies agree within so many of their joint error bars, in this share of the time. */
  private static final double AGREE = 4;

  private static final double MOSTLY = 0.8;

  private static final int HIGHEST_HARMONIC = 16;

  private CarrierNotes() {}

  /** Takes the carriers that are stronger, in order, and how long the recording is in seconds. */
  static Optional<String> of(Carrier carrier, List<Carrier> stronger, double duration) {
    if (carrier.exponent() > 1) {
      return Optional.of(
          "PSK, with exponent "
              + carrier.exponent()
              + (isAtZero(carrier, duration) ? ", or the receiver's own at 0 Hz" : ""));
    }
    if (isAtZero(carrier, duration)) {
      return Optional.of("0 Hz spike");
    }
    for (Carrier other : stronger) {
      long ratio = Math.round(carrier.frequency() / other.frequency());
      if (!isAtZero(other, duration)
          && (ratio == -1 || (Math.abs(ratio) > 1 && Math.abs(ratio) <= HIGHEST_HARMONIC))
          && follows(carrier, other, (double) ratio, duration)) {
        return Optional.of(
            (ratio == -1 ? "image" : "harmonic " + Math.abs(ratio)) + " of " + other.number());
      }
    }
    return Optional.empty();
  }

  private static boolean isAtZero(Carrier carrier, double duration) {
    return follows(carrier, carrier, 0, duration);
  }

  /** Lines nearer than one over the recording's length cannot be told apart, however strong. */
  private static boolean follows(Carrier carrier, Carrier other, double ratio, double duration) {
    List<Carrier.Reading> glances = carrier.glances();
    int agreeing = 0;
    for (Carrier.Reading own : glances) {
      Carrier.Reading its = other.at(own.time());
      double allowed =
          AGREE * Math.hypot(own.frequencyError(), ratio * its.frequencyError()) + 1 / duration;
      agreeing +=
          its.present() && Math.abs(own.frequency() - ratio * its.frequency()) < allowed ? 1 : 0;
    }
    return agreeing >= MOSTLY * glances.size();
  }
}
