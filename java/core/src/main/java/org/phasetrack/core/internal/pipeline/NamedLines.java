package org.phasetrack.core.internal.pipeline;

import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Gives each slot the line that was found nearest the frequency named for it. A line that only
 * passes through is not taken. One that drifts away is followed, until another is found there.
 */
final class NamedLines implements SlotRule {
  /** A line may be so many cycles in a pace from its name, usually 50 Hz. It is a choice. */
  private static final double TOLERANCE = 25;

  /** Or this share of the sample rate, if that is more: 3 ppm of 400 MHz at 2.4 MS/s. */
  private static final double LEAST_TOLERANCE = 0.0005;

  private final Slots slots;
  private final double pace;
  private final double[] named;
  private final double tolerance;
  private double zero;

  /** Takes the frequencies from the radio's 0 Hz, and the radio's samples for each of ours. */
  NamedLines(Slots slots, double pace, List<Double> frequencies, int decimation) {
    this.slots = slots;
    this.pace = pace;
    named = frequencies.stream().mapToDouble(frequency -> frequency * decimation).toArray();
    tolerance = Math.max(TOLERANCE / pace, LEAST_TOLERANCE * decimation);
  }

  @Override
  public void setZero(double frequency) {
    zero = frequency;
  }

  @Override
  public boolean mayTake(double frequency, double power, long position) {
    return slots.awaiting(frequency, position) >= 0 || deserved(frequency) >= 0;
  }

  @Override
  public boolean waitsNear(double frequency, double distance) {
    for (int slot = 0; slot < named.length; slot++) {
      if (slots.line(slot) == null && miss(slot, frequency) < distance + tolerance) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void assign(List<KeptLine> spares, long position) {
    for (KeptLine line : spares) {
      int slot = deserved(line.firstFrequency());
      if (slot < 0 || miss(slot, line.frequency()) > tolerance) {
        slot = slots.awaiting(line.frequency(), position);
        slot = slot == slots.awaiting(line.firstFrequency(), position) ? slot : -1;
      }
      if (slot >= 0) {
        slots.put(slot, line, position);
      }
    }
  }

  /** Returns the slot that a line found at a frequency has a better claim to; -1 if none. */
  private int deserved(double frequency) {
    int slot = 0;
    for (int other = 1; other < named.length; other++) {
      slot = miss(other, frequency) < miss(slot, frequency) ? other : slot;
    }
    KeptLine holder = slots.line(slot);
    double miss = miss(slot, frequency);
    boolean better =
        holder == null
            || miss(slot, holder.frequency()) > tolerance
            || miss + 1 / pace
                < Math.min(miss(slot, holder.firstFrequency()), miss(slot, holder.frequency()));
    return miss <= tolerance && better ? slot : -1;
  }

  private double miss(int slot, double frequency) {
    return Math.abs(Turns.wrap(frequency - zero - named[slot]));
  }
}
