package org.phasetrack.core.internal.follow;

import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Takes a follower's neighbours out of its reduced samples. The reducer has a linear phase, so what
 * it leaves of a neighbour is that one's {@link Replica}, less the steering, times its gain there.
 */
final class Canceller {
  /**
   * A replica cannot follow the edge of a key. Of its change from one block to the next, about this
   * share is left in a block beside it. Like the next, it was chosen on simulated crossings.
   */
  private static final double AT_EDGE = 0.6;

  /**
   * A keyed carrier's edges in turn spoil this share of a neighbour's replica, or of a stronger
   * one's as much again of its own amplitude.
   */
  private static final double SPOILT = 0.25;

  private final Reduction reduction;
  private final int step;
  private List<Replica> neighbours = List.of();
  private double re;
  private double im;
  private double doubt;

  /** Takes the caller's samples for each of those that the reducer is given. */
  Canceller(Reduction reduction, int step) {
    this.reduction = reduction;
    this.step = step;
  }

  void setNeighbours(List<Replica> next) {
    neighbours = next;
  }

  /** The reducer's output rate. From so far off, it leaves nothing of a neighbour. */
  double reach() {
    return 1.0 / step / reduction.factor();
  }

  /**
   * Works out what the neighbours have put into a reduced sample.
   *
   * @param steered the phase that the reducer has taken out of it, at that frequency
   * @param length the samples from one of the follower's blocks to the next
   * @param keying the amplitude that the follower's own carrier is keyed by
   */
  void estimate(double time, double steered, double frequency, double length, double keying) {
    re = 0;
    im = 0;
    doubt = 0;
    for (int i = 0; i < neighbours.size(); i++) {
      Replica other = neighbours.get(i);
      long block = other.blockAt(time);
      double offset = block < 0 ? 1 : Turns.wrap(other.frequency(block, time) - frequency);
      if (Math.abs(offset) < reach()) {
        double size = other.amplitude(block, time) * reduction.gain(offset * step);
        double angle = Turns.RADIANS * Turns.wrap(other.phase(block, time) - steered);
        re += size * Math.cos(angle);
        im += size * Math.sin(angle);
        double apart = 1 + Math.abs(offset) * length;
        double left = AT_EDGE * other.change(block, time) / apart;
        double spoilt = SPOILT * Math.min(size, SPOILT * keying) / (apart * apart);
        doubt += left * left + spoilt * spoilt;
      }
    }
  }

  /** The power that subtracting them may still leave in a block. */
  double doubt() {
    return doubt;
  }

  double re() {
    return re;
  }

  double im() {
    return im;
  }
}
