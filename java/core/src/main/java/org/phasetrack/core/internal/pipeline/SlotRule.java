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

  /** Says that the user wants the line within a margin of a frequency to have a slot. */
  default void choose(double frequency, double margin, long position) {}

  /** Returns whether a slot holds that line. */
  default boolean isChosen(int slot) {
    return false;
  }

  /** Forgets that line. */
  default void clear() {}

  /** Returns whether such a line is still being looked for. */
  default boolean isSeeking(long position) {
    return false;
  }

  /** Gives slots to those that deserve them, among lines that have none, the strongest first. */
  void assign(List<KeptLine> spares, long position);
}
