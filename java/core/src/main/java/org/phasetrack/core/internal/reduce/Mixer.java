package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * Shifts samples down by a fixed frequency. Its phase is 64-bit fixed point, so it never drifts.
 */
public final class Mixer {
  private final long step;
  private final long first;
  private final Polynomial ramp = new Polynomial();
  private final float[] turns = new float[Planar.BATCH + Kernels.PAD];
  private final Planar mixed = new Planar(Planar.BATCH);
  private long position;

  /** Sample m given to this mixer is sample {@code (m + 1) decimation - 1} of the input. */
  Mixer(double cyclesPerInput, int decimation) {
    step = step(cyclesPerInput) * decimation;
    first = step(cyclesPerInput) * (decimation - 1);
    ramp.c1 = turns(step);
  }

  public static long step(double cycles) {
    return Math.round(cycles * 0x1p63) << 1;
  }

  public static double turns(long phase) {
    return phase * 0x1p-64;
  }

  void reset() {
    position = 0;
  }

  /** Returns the shifted samples in a buffer of its own. */
  Planar mix(Planar samples, int count) {
    // The ramp starts afresh at fixed samples, so its rounding does not depend on the calls.
    for (int done = 0; done < count; ) {
      int from = (int) (position % Chunk.MAX_LENGTH);
      int length = Math.min(count - done, Chunk.MAX_LENGTH - from);
      ramp.c0 = turns(first + step * (position - from));
      ramp.writeFractions(from, from + length, turns, done);
      done += length;
      position += length;
    }
    samples.rotate(0, turns, 0, count, 1, Float.MAX_VALUE, mixed);
    return mixed;
  }
}
