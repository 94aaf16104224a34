package org.phasetrack.core.internal.pipeline;

import java.util.List;
import java.util.function.Consumer;
import org.phasetrack.core.internal.follow.Follower;

/**
 * Finds lines, and decides which to follow in each slot. It counts in the samples that it is given.
 */
interface Keeper {
  /** A follower, and the number of its carrier. */
  record Held(Follower follower, long number) {}

  /** Starts again from sample 0, and prefers a line at a frequency unless that is NaN. */
  void reset(double preferred);

  /** Just after a reset, says which carriers were held before it. */
  void recall(List<Known> known);

  /** Says where the middle of the span and the radio's 0 Hz now lie. */
  void setCenter(double ofSpan, double zero);

  /** Takes the line within a margin of a frequency, and keeps it even beside stronger ones. */
  void choose(double frequency, double margin);

  /** Returns whether a slot holds the line that was chosen. */
  boolean isChosen(int slot);

  void process(float[] iq, int offset, int count);

  /** Gives up lines that have gone, and starts or stops the finder. Call it at fixed samples. */
  void review();

  /** Returns what a slot holds; null if it is empty. */
  Held held(int slot);

  /** Hands over what a slot has given up, in order, for its last knots. */
  void takeRetired(int slot, Consumer<Held> taker);
}
