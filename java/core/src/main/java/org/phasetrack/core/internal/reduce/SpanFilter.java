package org.phasetrack.core.internal.reduce;

import java.util.ArrayList;
import java.util.List;

/** The design of the cascade of decimators that keeps a span. Immutable. */
public final class SpanFilter {
  /**
   * In spans from the center: the filter is flat to the first edge, and stops from the second. Each
   * stage is designed for 80 dB, but Kaiser's formulas overrate short filters. The highest side
   * lobe is typically 78 dB down, and as little as 63 dB where an early stage only halves the rate.
   * SpanFilterTest measures it.
   */
  private static final double PASS_EDGE = 0.5;

  public static final double STOP_EDGE = 0.75;

  /** A span wider than this share of the band leaves no room for a filter. */
  private static final double WIDEST_FILTERED = 0.9;

  /** The last stage is the only sharp one, so it is kept to a low rate, and so to few taps. */
  private static final int LAST_FACTOR = 4;

  /** A stage has about five taps for each unit of its factor, and these must stay in the cache. */
  private static final int LARGEST_FACTOR = 64;

  record Stage(int factor, LowPass lowPass) {}

  private final List<Stage> stages = new ArrayList<>();
  private final int decimation;
  private final Reduction first;
  private final double delay;
  private final double nominalDelay;
  private final double oversampling;

  /**
   * Designs the filter.
   *
   * @param span in cycles per sample; 0 for no filter
   * @param leastRate the lowest output rate that will do, in cycles per input sample
   * @param quick whether a {@link Reducer} may stand in for all stages but the last
   */
  public SpanFilter(double span, double leastRate, boolean quick) {
    boolean filtered = span > 0 && span <= WIDEST_FILTERED;
    decimation =
        filtered
            ? Math.max(
                1, Integer.highestOneBit((int) Math.min(Reduction.MOST_FACTOR, 1 / leastRate)))
            : 1;
    double lag = 0;
    int done = 1;
    while (filtered && (stages.isEmpty() || done < decimation)) {
      int left = decimation / done;
      int factor = left > LAST_FACTOR ? Math.min(LARGEST_FACTOR, left / LAST_FACTOR) : left;
      double kept = STOP_EDGE * span * done;
      double stop = factor == left ? Math.min(0.5, kept) : 1.0 / factor - kept;
      LowPass lowPass = new LowPass(PASS_EDGE * span * done, stop);
      stages.add(new Stage(factor, lowPass));
      lag += lowPass.delay() * done;
      done *= factor;
    }
    nominalDelay = lag;
    if (quick && decimation >= LAST_FACTOR * Reduction.LEAST_FACTOR) {
      // Its output is at least 8 spans wide, so what would alias into the span is 98 dB down.
      first = Reduction.near((double) decimation / LAST_FACTOR);
      stages.subList(0, stages.size() - 1).clear();
      delay = first.delay() + stages.get(0).lowPass().delay() * first.factor();
    } else {
      first = Reduction.NONE;
      delay = lag;
    }
    oversampling = filtered ? Math.max(1, 1 / ((PASS_EDGE + STOP_EDGE) * span * decimation)) : 1;
  }

  /**
   * Makes a filter that is a {@link Reducer} and nothing more, with no sharp edge and little delay.
   */
  public SpanFilter(Reduction only) {
    first = only;
    decimation = only.factor();
    delay = only.delay();
    nominalDelay = delay;
    oversampling = only.oversampling();
  }

  /** Input samples for each output. */
  public int decimation() {
    return decimation;
  }

  /** In input samples. */
  public double delay() {
    return delay;
  }

  /** The delay that it would have with no {@link Reducer}, which is the one that users are told. */
  public double nominalDelay() {
    return nominalDelay;
  }

  /** The output's rate over the width of its noise: so many samples make one independent one. */
  public double oversampling() {
    return oversampling;
  }

  /** Whether the span is narrow enough to have a filter. */
  public boolean filters() {
    return !stages.isEmpty() || first.factor() > 1;
  }

  /** Returns the gain at a distance from the center, in cycles per input sample. */
  public double gain(double offset) {
    double gain = first.gain(offset);
    double cycles = offset * first.factor();
    for (Stage stage : stages) {
      gain *= stage.lowPass().gain(cycles);
      cycles *= stage.factor();
    }
    return gain;
  }

  /** What comes before the {@link #stages}. */
  Reduction first() {
    return first;
  }

  List<Stage> stages() {
    return List.copyOf(stages);
  }
}
