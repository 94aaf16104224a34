package org.phasetrack.core.internal.pipeline;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.SampleHistory;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Fourier;

/** Starts the followers of a crowd, and runs each over the history up to its latest sample. */
final class LineStarter {
  /**
   * The shortest block is this share of a pace, or half the spectrum that showed the line. It is
   * four times a lone line's, which costs a quarter as much and hears a quarter as many neighbours.
   */
  private static final double BLOCKS_IN_PACE = 32;

  /** In a slow stream it still has so many samples, or every follower would hear the whole band. */
  private static final double LEAST_BLOCK = 8;

  /** From so many slots, one transform of the input costs less than a reducer for each. */
  private static final int SHARED_FROM = 12;

  /** A sub-band has at least so many samples in a block, so a follower hears only its flat part. */
  private static final int SAMPLES_IN_BLOCK = 128;

  /** A shorter step would save nothing, and a longer one's transform would leave the cache. */
  private static final int LEAST_STEP = 16;

  private static final int GREATEST_STEP = 256;

  private final SampleHistory history;
  private final double pace;
  private final double halfSpan;
  private final DoubleUnaryOperator shape;
  private final double usualBlock;

  /** Null if each follower reduces the input for itself. */
  private final SubBands bands;

  LineStarter(
      SampleHistory history, int slots, double pace, double halfSpan, DoubleUnaryOperator shape) {
    this.history = history;
    this.pace = pace;
    this.halfSpan = halfSpan;
    this.shape = shape;
    usualBlock = Math.max(LEAST_BLOCK, pace / BLOCKS_IN_PACE);
    double longest = usualBlock / SAMPLES_IN_BLOCK;
    bands =
        slots < SHARED_FROM || longest < LEAST_STEP
            ? null
            : new SubBands(
                history, Fourier.size(Math.floor(longest / 2) + 1, LEAST_STEP, GREATEST_STEP));
  }

  /** Says that the history has begun again. */
  void clear() {
    if (bands != null) {
      bands.clear();
    }
  }

  /** The samples from one block to the next, for a strong line that does not race. */
  double usualBlock() {
    return usualBlock;
  }

  /** Follows a line that the finder has shown, less some others. */
  KeptLine start(Line line, List<KeptLine> others) {
    return start(line, Math.min(usualBlock, line.window() / 2.0), others);
  }

  /** The same, in blocks so long that they shut out what the line's spectrum told it from. */
  KeptLine scout(Line line, List<KeptLine> others) {
    return start(line, line.window() / 4.0, others);
  }

  /** Follows a kept line again from where it was at an earlier sample, less some others. */
  KeptLine restart(KeptLine line, long sample, List<KeptLine> others) {
    return run(
        line.follower().onsetAt(Math.max(sample, history.start())),
        line.shortestBlock(),
        line.exponent(),
        others);
  }

  private KeptLine start(Line line, double wantedBlock, List<KeptLine> others) {
    // A block's first nulls lie one over its length away, which shuts out what is beyond the span.
    double block = Math.max(wantedBlock, 0.5 / halfSpan / line.exponent());
    // A fit's errors are generous, and suit blocks of a quarter of its window. Over longer blocks
    // they would leave the phase too unsure to unwrap.
    Onset onset =
        LineKeeper.fit(line, history, halfSpan, pace)
            .surer(Math.min(1, line.window() / 4.0 / block));
    KeptLine next = run(onset, block, line.exponent(), others);
    return next;
  }

  private KeptLine run(Onset onset, double block, int exponent, List<KeptLine> others) {
    boolean shared = bands != null && exponent == 1 && block >= SAMPLES_IN_BLOCK * bands.step();
    KeptLine next = new KeptLine(onset, block, exponent, shape, history, shared ? bands : null);
    next.subtract(others);
    next.followTo(history.end());
    return next;
  }
}
