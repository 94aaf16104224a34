package org.phasetrack.core.internal.pipeline;

import java.util.List;

/** Decides which of the lines that are followed have slots. */
interface SlotRule {
  /** Returns whether a line of some power, first seen at a frequency, might get a slot. */
  boolean mayTake(double frequency, double power, long position);

  /** Returns whether a frequency is within some distance of one that an empty slot waits for. */
  default boolean waitsNear(double frequency, double distance) {
    return false;
  }

  /** Says where the radio's 0 Hz now lies. */
  default void setZero(double frequency) {}

  /** Gives slots to those that deserve them, among lines that have none, the strongest first. */
  void assign(List<KeptLine> spares, long position);
}
