package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Planar;

/**
 * Lowers a signal's rate by any whole factor, for a demodulator: flat to 0.4 of the new rate either
 * side of 0, and 80 dB down from 0.6, so that nothing aliases into the flat part. Output k is made
 * when input {@code k * factor} has been taken.
 *
 * <p>For a large factor a {@link Reducer} comes first. Its outputs do not fall on ours, so the
 * sharp filter's taps are then interpolated to suit each.
 */
public final class ChannelFilter {
  private static final double PASS_EDGE = 0.4;
  private static final double STOP_EDGE = 0.6;

  /** The reducer leaves so many samples for each output, and so droops 0.05 dB at the edge. */
  private static final int OVERSAMPLING = 16;

  /** The taps are tabulated so finely that straight lines between them are right to 90 dB. */
  private static final int TABLE_STEPS = 256;

  private final int factor;
  private final double delay;
  private final LowPass lowPass;
  private final Decimator decimator;
  private final Reducer reducer;
  private final int reduced;
  private final float[] interleaved = new float[2 * Planar.BATCH];

  /** The reducer's latest outputs, in a ring. */
  private final Planar ring;

  private final int ringLength;
  private long received;

  /** The index of the next input; negative until there has been one. */
  private long position = -1;

  public ChannelFilter(int factor) {
    this.factor = factor;
    if (factor < OVERSAMPLING * Reduction.LEAST_FACTOR) {
      lowPass = new LowPass(PASS_EDGE / factor, STOP_EDGE / factor);
      decimator = new Decimator(factor, 0, lowPass);
      delay = lowPass.delay();
      reducer = null;
      reduced = 1;
      ringLength = 0;
    } else {
      Reduction reduction = Reduction.near((double) factor / OVERSAMPLING);
      lowPass = new LowPass(PASS_EDGE / TABLE_STEPS, STOP_EDGE / TABLE_STEPS);
      decimator = null;
      reducer = new Reducer(reduction);
      reduced = reduction.factor();
      double half = lowPass.delay() / TABLE_STEPS * factor;
      delay = reduction.delay() + half;
      ringLength = (int) (2 * half / reduced) + 2;
    }
    ring = new Planar(ringLength);
  }

  /** In input samples. */
  public double delay() {
    return delay;
  }

  /**
   * Takes at most a batch, whose first sample has an index, and writes the outputs that fall in it.
   */
  public void process(Planar samples, int count, long index, float[] iq, int at) {
    int first = (int) Math.floorMod(-index, (long) factor);
    if (index != position) {
      restart(first);
    }
    position = index + count;
    if (decimator != null) {
      decimator.output().join(decimator.process(samples, count), iq, at);
      return;
    }
    samples.join(count, interleaved, 0);
    int head = (int) Math.min(count, first + 1L);
    reduce(0, head);
    if (first < count) {
      interpolate(iq, at);
      reduce(head, count - head);
    }
  }

  private void restart(int first) {
    if (decimator != null) {
      decimator.reset(first + 1);
    } else {
      reducer.reset();
      received = 0;
    }
  }

  private void reduce(int from, int count) {
    int made = reducer.process(interleaved, from, count);
    for (int k = 0; k < made; k++) {
      reducer.output().copy(k, ring, (int) (received++ % ringLength), 1);
    }
  }

  private void interpolate(float[] iq, int at) {
    double stride = (double) reduced / factor * TABLE_STEPS;
    double place = (double) (reduced - reducer.samplesFor(1)) / factor * TABLE_STEPS;
    double re = 0;
    double im = 0;
    for (long k = received - 1; k >= 0 && place < lowPass.length() - 1; k--, place += stride) {
      int m = (int) place;
      double tap = lowPass.tap(m) + (place - m) * (lowPass.tap(m + 1) - lowPass.tap(m));
      re += tap * ring.re[(int) (k % ringLength)];
      im += tap * ring.im[(int) (k % ringLength)];
    }
    iq[2 * at] = (float) (re * stride);
    iq[2 * at + 1] = (float) (im * stride);
  }
}
