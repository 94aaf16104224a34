package org.phasetrack.core;

/**
 * Measures each sample's phase against the prediction, as the input of a filter.
 *
 * <p>In little noise the measure is the angle, which is exact. In more it is the quadrature part
 * over the amplitude, which loses nothing below 0 dB, where the angle loses decibels.
 *
 * <p>The prediction is the reference, extrapolated over a whole chunk, which keeps sine and cosine
 * out of the feedback path. Chunks shrink as that grows less accurate. Below the shortest, each
 * sample gets its own prediction.
 */
final class PhaseDetector {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final int SHORTEST = 8;

  /** The noise, over the carrier's power, below which the angle costs under 0.3 dB. */
  private static final double CLEAN = 0.12;

  /** A sample with I and Q both below this says nothing of a clean carrier's angle. */
  private static final float GATE = 0.35f;

  /** The mean square, in turns, of the correction after a chunk: 0.045 rad^2. */
  private static final double GREATEST_DRIFT = 0.045 / (Turns.RADIANS * Turns.RADIANS);

  private static final double WEAK = 0.05;

  /** About how much that mean square grows as a chunk doubles. */
  private static final double GROWTH = 3;

  /** The length of the current chunk. */
  int chunk;

  /** The longest chunk, outside a cruise. */
  final int longest;

  private final ReferencedFilter filter;
  private final Realization realization;
  private final float[] turns = new float[Curve.MAX_LENGTH + Kernels.PAD];
  private final Planar z = new Planar(Curve.MAX_LENGTH);
  private final Sums sums = new Sums();
  private float gain;
  private float limit;
  private boolean clean;
  private boolean singly;
  private double drift;

  PhaseDetector(ReferencedFilter filter) {
    this.filter = filter;
    realization = filter.realization;
    longest = ReferencedFilter.chunkLength(filter.spec.timescale() / 2, SHORTEST);
  }

  /** Starts with the shortest chunks. */
  void restart() {
    chunk = SHORTEST;
    singly = true;
    drift = GREATEST_DRIFT;
  }

  /** How far ahead, on average, the predictions reach. */
  int lead() {
    return singly ? 0 : chunk / 2;
  }

  void setLevel(LevelMeter meter) {
    gain = (float) (1 / Math.max(meter.amplitude, 0x1p-120));
    limit = (float) (3 + 3.5 * Math.sqrt(meter.noise));
    clean = meter.noise < CLEAN;
  }

  /** Turns sample {@code at + j} back by the reference, and clips impulses. */
  void rotate(Planar samples, int at, int from, int to) {
    KERNELS.fractions(filter.reference, from, to, turns, from);
    KERNELS.rotate(samples, at, turns, from, to, gain, limit, z);
  }

  /** Feeds the rotated samples to the filter. */
  void measure(int from, int to) {
    if (singly) {
      measureSingly(from, to);
    } else if (clean) {
      KERNELS.angles(z.re, z.im, from, to, GATE, turns);
      KERNELS.widen(turns, 1, from, to, realization.input, realization.origin);
    } else {
      KERNELS.widen(z.im, 1 / Turns.RADIANS, from, to, realization.input, realization.origin);
    }
    realization.estimate(from, to);
  }

  /** Sums the rotated samples in a range whose length is a power of two. */
  Sums sum(int from, int to) {
    KERNELS.sum(z, from, to - from, sums);
    return sums;
  }

  boolean isAtLongest() {
    return chunk == longest && !singly;
  }

  /**
   * Chooses the next chunk's length from the correction that the last one made.
   *
   * @param variance of a one-sample prediction, in rad^2: the nearer to a slip, the less is added
   */
  void adapt(double variance) {
    drift += (filter.trend.c0 * filter.trend.c0 - drift) / 4;
    double greatest = GREATEST_DRIFT * (clean ? GROWTH : variance < WEAK ? 1 : 0.2);
    if (drift > greatest) {
      singly = chunk == SHORTEST;
      if (!singly) {
        chunk /= 2;
        drift /= GROWTH;
      }
    } else if (singly) {
      singly = drift > greatest / 2 || filter.spec.timescale() < 2 * SHORTEST;
    } else if (chunk < longest && drift < greatest / (2 * GROWTH)) {
      chunk *= 2;
      drift *= GROWTH;
    }
  }

  private void measureSingly(int from, int to) {
    for (int j = from; j < to; j++) {
      double predicted = realization.predict(j);
      float turn = (float) Turns.wrap(predicted);
      float cos = Trig.cosine(turn);
      float sin = Trig.sine(turn);
      float re = z.re[j] * cos + z.im[j] * sin;
      float im = z.im[j] * cos - z.re[j] * sin;
      z.re[j] = re;
      z.im[j] = im;
      double error = clean ? Trig.arctangent(im, re, GATE) : im * (1 / Turns.RADIANS);
      realization.input[realization.origin + j] = predicted + error;
    }
  }
}
