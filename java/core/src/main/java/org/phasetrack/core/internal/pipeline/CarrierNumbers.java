package org.phasetrack.core.internal.pipeline;

/** Gives out the numbers of a tracker's carriers, from 1. It outlives every restart. */
final class CarrierNumbers {
  private long last;

  long next() {
    return ++last;
  }

  /** Takes back the last number, which no output may have shown. */
  void takeBack() {
    last--;
  }
}
