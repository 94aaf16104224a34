package org.phasetrack.core.internal.follow;

import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A carrier as its follower has lately seen it, block by block, for the followers of its neighbours
 * to subtract. It is in turns and in the samples that their caller counts.
 */
public final class Replica {
  /** The blocks that are kept: 32 paces of the shortest, more than most lines take to show. */
  private static final int DEPTH = 1024;

  /** Its first so many blocks are as doubtful as a key's edge: twice the terms of the track. */
  private static final int YOUNG = 8;

  private final double[] times = new double[DEPTH];
  private final double[] phases = new double[DEPTH];
  private final double[] frequencies = new double[DEPTH];
  private final double[] halfRates = new double[DEPTH];
  private final double[] amplitudes = new double[DEPTH];
  private long count;
  private double keying;

  /** Takes a block's track from its middle, and its amplitude. */
  void add(double time, Polynomial track, double amplitude) {
    int at = place(count++);
    times[at] = time;
    phases[at] = Turns.wrap(track.c0);
    frequencies[at] = track.c1;
    halfRates[at] = track.c2;
    amplitudes[at] = amplitude;
  }

  void setKeying(double amplitude) {
    keying = amplitude;
  }

  /** Whether its amplitude has lately been changing by more than noise explains. */
  public boolean isKeyed() {
    return keying > 0;
  }

  /** Returns its frequency at an instant. There must have been a block. */
  public double frequency(double time) {
    return frequency(blockAt(time), time);
  }

  /** Returns the frequency that it was heading for at one instant, as it was at an earlier one. */
  public double foreseen(double earlier, double time) {
    return frequency(blockAt(earlier), time);
  }

  /** Returns its rate at an instant. */
  public double rate(double time) {
    return 2 * halfRates[place(blockAt(time))];
  }

  /** Returns whether it was on at an instant. */
  public boolean isOn(double time) {
    return amplitudes[place(blockAt(time))] > 0;
  }

  /** The amplitude that keying switches; 0 if it is steady. */
  double keying() {
    return keying;
  }

  /** Returns the first block at or after an instant, or else the latest; -1 if there is none. */
  long blockAt(double time) {
    long low = Math.max(0, count - DEPTH);
    long high = count - 1;
    while (low < high && times[place(high - 1)] >= time) {
      long middle = (low + high) / 2;
      if (times[place(middle)] >= time) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

  double frequency(long block, double time) {
    int at = place(block);
    return frequencies[at] + 2 * halfRates[at] * (time - times[at]);
  }

  double phase(long block, double time) {
    int at = place(block);
    double since = time - times[at];
    return phases[at] + since * (frequencies[at] + since * halfRates[at]);
  }

  /**
   * It runs straight from block to block, stays as it was after the latest, and is 0 before all.
   */
  double amplitude(long block, double time) {
    int at = place(block);
    if (time >= times[at]) {
      return amplitudes[at];
    }
    if (block <= Math.max(0, count - DEPTH)) {
      return 0;
    }
    int before = place(block - 1);
    double share = (time - times[before]) / (times[at] - times[before]);
    return amplitudes[before] + share * (amplitudes[at] - amplitudes[before]);
  }

  /** Returns how much the amplitude changes from block to block about an instant, or still may. */
  double change(long block, double time) {
    if (time > times[place(block)]) {
      return block < YOUNG ? amplitudes[place(block)] : keying;
    }
    double own = amplitudes[place(block)];
    if (block < YOUNG) {
      return own;
    }
    double before = amplitudes[place(block - 1)];
    return keying > 0 ? Math.abs(own - before) : 0;
  }

  private static int place(long block) {
    return (int) (block & (DEPTH - 1));
  }
}
