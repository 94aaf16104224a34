package org.phasetrack.core.internal.pipeline;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.find.SampleHistory;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.follow.Replica;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** One of several lines that are followed. Its follower takes its samples from a history. */
final class KeptLine {
  private final Follower follower;
  private final Replica replica;
  private final SampleHistory history;

  /** Null if the follower takes every sample. */
  private final SubBands bands;

  private final float[] buffer = new float[2 * Planar.BATCH];
  private final double shortestBlock;
  private final double firstFrequency;
  private final Polynomial scratch = new Polynomial();

  /** The next sample that the follower takes. */
  private long next;

  private double frequency;
  private double wrapped;
  private boolean spike;

  /** The last sample at which it was told apart from every stronger line. */
  private long apartAt;

  /** Starts a follower, on sub-bands unless they are null. */
  KeptLine(
      Onset onset,
      double shortestBlock,
      int exponent,
      DoubleUnaryOperator shape,
      SampleHistory history,
      SubBands bands) {
    this.history = history;
    this.bands = bands;
    this.shortestBlock = shortestBlock;
    next = bands == null ? onset.sample() : bands.startAt(onset.sample());
    int step = bands == null ? 1 : bands.step();
    follower = Follower.inCrowd(onset.at(next), shortestBlock, exponent, shape, step);
    replica = follower.replica();
    apartAt = history.end();
    firstFrequency = onset.at(history.end()).frequency() / exponent;
  }

  Follower follower() {
    return follower;
  }

  double shortestBlock() {
    return shortestBlock;
  }

  Replica replica() {
    return replica;
  }

  /** Its frequency when it was found. */
  double firstFrequency() {
    return firstFrequency;
  }

  /** Its frequency at the sample that it was last brought up to. */
  double frequency() {
    return frequency;
  }

  /** Returns how far it lies from a frequency, the shorter way round the band. */
  double distance(double other) {
    return Math.abs(Turns.wrap(frequency - other));
  }

  /** The same for another line. It is asked of every pair, so it avoids rounding. */
  double distance(KeptLine other) {
    double apart = Math.abs(wrapped - other.wrapped);
    return apart < 0.5 ? apart : 1 - apart;
  }

  double power() {
    return follower.power();
  }

  int exponent() {
    return follower.exponent();
  }

  /** Whether it is a still line at the radio's 0 Hz that is to be avoided. */
  boolean isSpike() {
    return spike;
  }

  void setSpike(boolean still) {
    spike = still;
  }

  /** Takes whether it now lies on a stronger line, and returns for how many samples it has. */
  long timeMerged(boolean merged, long position) {
    apartAt = merged ? apartAt : position;
    return position - apartAt;
  }

  /**
   * Has its follower subtract these lines from the next samples. A raised signal is not the sum of
   * its lines, so only plain ones take part.
   */
  void subtract(List<KeptLine> others) {
    follower.setNeighbours(
        others.isEmpty() || exponent() > 1
            ? List.of()
            : others.stream()
                .filter(other -> other.exponent() == 1)
                .map(KeptLine::replica)
                .toList());
  }

  /** Gives the follower its samples before one. */
  void followTo(long end) {
    while (bands == null && next < end) {
      int count = (int) Math.min(Planar.BATCH, end - next);
      history.read(next, count, buffer);
      follower.process(buffer, 0, count);
      next += count;
    }
    while (bands != null && bands.isComplete(next, end)) {
      Polynomial track = follower.expected((double) next, scratch);
      long first = next;
      int count = 0;
      for (;
          count + SubBands.LENGTH <= Planar.BATCH && bands.isComplete(next, end);
          count += SubBands.LENGTH) {
        bands.read(next, track.c1 + 2 * track.c2 * (double) (next - first), buffer, count);
        next += (long) SubBands.LENGTH * bands.step();
      }
      follower.process(buffer, 0, count);
    }
    frequency = follower.expected((double) end, scratch).c1;
    wrapped = Turns.wrap(frequency);
  }
}
