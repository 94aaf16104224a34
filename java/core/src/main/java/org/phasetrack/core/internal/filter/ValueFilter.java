package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Polynomial;

/** Runs a design on any real values. A missing value is replaced by its prediction. */
public final class ValueFilter {
  /** A value above this is missing, so that no sum of squares can overflow. */
  private static final double LARGEST = 1e100;

  /** Ending a chunk costs about as much as filtering this many values. */
  private static final int LEAST_CHUNK = 64;

  private final ReferencedFilter filter;
  private final int chunk;
  private final Polynomial first = new Polynomial();
  private boolean started;

  public ValueFilter(FilterDesign design) {
    filter =
        new ReferencedFilter(
            design, design.spec().degree(), ReferencedFilter.Predictor.QUIET, false);
    chunk = Chunk.length(design.timescale(), LEAST_CHUNK);
  }

  /** The delay in samples, with half a sample for each difference. */
  public double delay(int differences) {
    return filter.delay(differences);
  }

  /** Starts again from the next value. */
  public void reset() {
    started = false;
    filter.reset();
  }

  /** Carries on from another filter, which is then spent. */
  public void takeOver(ValueFilter old) {
    started = old.started;
    if (started) {
      filter.restart(old.filter.finalState());
    }
  }

  /** Filters values, and writes them after some backward differences, times a scale. */
  public void process(
      double[] in, int at, int count, int differences, double scale, double[] out, int outAt) {
    for (int done = 0; done < count; ) {
      int length = Math.min(chunk - filter.filled(), count - done);
      for (int j = 0; j < length; j++) {
        take(in[at + done + j]);
      }
      filter.emit(differences, scale, out, outAt + done);
      done += length;
      if (filter.filled() == chunk) {
        filter.endChunk();
        filter.beginPlainChunk();
      }
    }
  }

  private void take(double value) {
    if (!(Math.abs(value) <= LARGEST)) {
      filter.feedResidual(filter.predictNext());
      return;
    }
    if (!started) {
      // Everything so far was missing, so the state is still zero.
      started = true;
      filter.add(first.set(value, 0, 0, 0, 0));
    }
    filter.feed(value);
  }
}
