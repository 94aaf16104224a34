package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/** Takes a {@link Guide} out of samples that may have been filtered and thinned. */
final class Mixer {
  private final Guide guide;
  private final int decimation;
  private final long delay;
  private final long filterStep;
  private final boolean mixed;
  private final Polynomial ramp = new Polynomial();
  private final float[] turns = new float[Planar.BATCH + Kernels.PAD];
  private final Planar output = new Planar(Planar.BATCH);
  private long origin;
  private long position;

  /**
   * Sample m given to this mixer is made from the input up to sample {@code (m + 1) decimation -
   * 1}.
   *
   * @param delay the filter's, in input samples
   * @param center the middle of the filter's band, in cycles per input sample
   * @param mixed whether the filter has itself taken out the ramp of its center
   */
  Mixer(Guide guide, int decimation, long delay, double center, boolean mixed) {
    this.guide = guide;
    this.decimation = decimation;
    this.delay = delay;
    this.mixed = mixed;
    filterStep = Guide.fixed(center);
  }

  /** Starts again, at one of the guide's samples. */
  void reset(long sample) {
    origin = sample;
    position = 0;
  }

  /** Lets samples go by unmixed. */
  void skip(int count) {
    position += count;
  }

  /** Returns the shifted samples in a buffer of its own, or the same ones if there is no shift. */
  Planar mix(Planar samples, int count) {
    if (!guide.hasSteps()
        && guide.frequency(0) == filterStep
        && (filterStep == 0 || (mixed && origin == 0))) {
      position += count;
      return samples;
    }
    // The ramp starts afresh at fixed samples, so its rounding does not depend on the calls.
    for (int done = 0; done < count; ) {
      int from = (int) (position % Chunk.MAX_LENGTH);
      long now = instant(position);
      double untilStep = Math.ceil((guide.nextStep((double) now) - (double) now) / decimation);
      int length = (int) Math.min(Math.min(count - done, Chunk.MAX_LENGTH - from), untilStep);
      long first = instant(position - from);
      // A band-pass filter has turned its output on by its center over its delay.
      long filter = mixed ? -filterStep * (first - origin) : filterStep * delay;
      ramp.c0 = Guide.turns(guide.phase(now, first) + filter);
      ramp.c1 = Guide.turns((guide.frequency(now) - (mixed ? filterStep : 0)) * decimation);
      ramp.writeFractions(from, from + length, turns, done);
      done += length;
      position += length;
    }
    samples.rotate(0, turns, 0, count, 1, Float.MAX_VALUE, output);
    return output;
  }

  /** The guide's sample that one of ours describes. */
  private long instant(long sample) {
    return origin + (sample + 1) * decimation - 1 - delay;
  }
}
