package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Which line each slot holds, and under what number. A slot whose line has gone remembers where it
 * was, and a line that is put there from that place gets the same number.
 */
final class Slots {
  /** A carrier may come back so many cycles in a pace from where it was heading: 8 Hz, usually. */
  private static final double MARGIN = 4;

  /**
   * It is forgotten when it could be so many cycles in a pace from there, or after so many paces.
   */
  private static final double WIDEST = 128;

  private static final double LONGEST = 1024;

  /** The share of its rate by which that may have changed, on average. It is a choice. */
  private static final double RATE_DOUBT = 0.5;

  /**
   * Where a carrier was last seen, and where it was heading.
   *
   * @param margin how far from there it may be, which grows by {@code doubt} in each sample
   */
  private record Absent(
      long number, double sample, double frequency, double rate, double margin, double doubt) {}

  private final double pace;
  private final CarrierNumbers numbers;
  private final KeptLine[] lines;
  private final Map<KeptLine, Integer> places = new HashMap<>();
  private final Keeper.Held[] held;
  private final Absent[] absent;
  private final List<List<Keeper.Held>> retired = new ArrayList<>();

  Slots(int count, double pace, CarrierNumbers numbers) {
    this.pace = pace;
    this.numbers = numbers;
    lines = new KeptLine[count];
    held = new Keeper.Held[count];
    absent = new Absent[count];
    for (int slot = 0; slot < count; slot++) {
      retired.add(new ArrayList<>());
    }
  }

  void clear() {
    Arrays.fill(lines, null);
    places.clear();
    Arrays.fill(held, null);
    Arrays.fill(absent, null);
    retired.forEach(List::clear);
  }

  int count() {
    return lines.length;
  }

  /** Returns null if the slot is empty. */
  KeptLine line(int slot) {
    return lines[slot];
  }

  Keeper.Held held(int slot) {
    return held[slot];
  }

  /** Returns a line's slot; -1 if it has none. */
  int of(KeptLine line) {
    return places.getOrDefault(line, -1);
  }

  /** Keeps an empty slot for a carrier from before sample 0. A number of 0 is given on arrival. */
  void await(Known known) {
    absent[known.slot()] =
        new Absent(
            known.number(),
            0,
            known.frequency(),
            known.rate(),
            MARGIN / pace,
            RATE_DOUBT * Math.abs(known.rate()));
  }

  /**
   * Returns the empty slot whose carrier would be nearest a frequency; -1 if none could be there.
   */
  int awaiting(double frequency, long position) {
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int slot = 0; slot < lines.length; slot++) {
      Absent gone = absent[slot];
      double since = gone == null ? 0 : (double) position - gone.sample();
      if (gone != null && since < LONGEST * pace && gone.doubt() * since < WIDEST / pace) {
        double miss = Math.abs(Turns.wrap(frequency - gone.frequency() - gone.rate() * since));
        if (miss < gone.margin() + gone.doubt() * since && miss < least) {
          least = miss;
          nearest = slot;
        }
      }
    }
    return nearest;
  }

  /** Returns the empty slot that has been so for longest; -1 if none is empty. */
  int emptiest() {
    int best = -1;
    for (int slot = 0; slot < lines.length; slot++) {
      if (lines[slot] == null && (best < 0 || lastSeen(slot) < lastSeen(best))) {
        best = slot;
      }
    }
    return best;
  }

  /** Puts a line in a slot, in place of any other. */
  void put(int slot, KeptLine line, long position) {
    boolean back = awaiting(line.frequency(), position) == slot && absent[slot].number() != 0;
    fill(slot, line, back ? absent[slot].number() : numbers.next());
  }

  /** Gives a slot's carrier another follower. */
  void replace(int slot, KeptLine line) {
    fill(slot, line, held[slot].number());
  }

  /** Empties a slot, and remembers its carrier. */
  void release(int slot, long position) {
    Follower lost = held[slot].follower();
    double seen = (double) position - lost.absence();
    // Whatever lost a line may have drawn its track away first, so an earlier one is trusted.
    double trusted = seen - Math.min(pace, lost.age() / 2);
    double frequency = lost.replica().foreseen(trusted, seen) / lost.exponent();
    double rate = lost.replica().rate(trusted) / lost.exponent();
    // A follower that soon lost its line may never have had its frequency right.
    double margin = Math.max(MARGIN / pace, lost.age() < pace ? 0.5 / lost.blockLength() : 0);
    double doubt = RATE_DOUBT * Math.max(Math.abs(rate), lost.usualRate());
    absent[slot] = new Absent(held[slot].number(), seen, frequency, rate, margin, doubt);
    retired.get(slot).add(held[slot]);
    places.remove(lines[slot]);
    lines[slot] = null;
    held[slot] = null;
  }

  /** Hands over what a slot has given up, in order. */
  void takeRetired(int slot, Consumer<Keeper.Held> taker) {
    retired.get(slot).forEach(taker);
    retired.get(slot).clear();
  }

  private void fill(int slot, KeptLine line, long number) {
    if (held[slot] != null) {
      retired.get(slot).add(held[slot]);
    }
    places.remove(lines[slot]);
    places.put(line, slot);
    lines[slot] = line;
    held[slot] = new Keeper.Held(line.follower(), number);
    absent[slot] = null;
  }

  private double lastSeen(int slot) {
    return absent[slot] == null ? Double.NEGATIVE_INFINITY : absent[slot].sample();
  }
}
