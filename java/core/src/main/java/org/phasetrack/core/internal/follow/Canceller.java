package org.phasetrack.core.internal.follow;

import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Takes a follower's neighbours out of its reduced samples. The reducer has a linear phase, so what
 * it leaves of a neighbour is that one's {@link Replica}, less the steering, times its gain there.
 */
final class Canceller {
  private final Reduction reduction;
  private final int step;
  private List<Replica> neighbours = List.of();
  private double re;
  private double im;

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
   * Takes a reduced sample, and leaves it in {@link #re} and {@link #im} with no neighbours.
   *
   * @param steered the phase that the reducer has taken out of it, at that frequency
   */
  void clean(double sampleRe, double sampleIm, double time, double steered, double frequency) {
    re = sampleRe;
    im = sampleIm;
    for (int i = 0; i < neighbours.size(); i++) {
      Replica other = neighbours.get(i);
      long block = other.blockAt(time);
      double offset = block < 0 ? 1 : Turns.wrap(other.frequency(block, time) - frequency);
      if (Math.abs(offset) < reach()) {
        double size = other.amplitude(block, time) * reduction.gain(offset * step);
        double angle = Turns.RADIANS * Turns.wrap(other.phase(block, time) - steered);
        re -= size * Math.cos(angle);
        im -= size * Math.sin(angle);
      }
    }
  }

  double re() {
    return re;
  }

  double im() {
    return im;
  }
}
