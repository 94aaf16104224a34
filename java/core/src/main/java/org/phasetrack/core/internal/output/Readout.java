package org.phasetrack.core.internal.output;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Mixer;

/** Writes one run of the track to the caller's arrays, in the user's units and formats. */
final class Readout {
  private static final float LAST_ANGLE = Math.nextDown((float) Turns.RADIANS);

  /** The SNR output runs from -100 dB to 150 dB, which is past what float32 samples can show. */
  private static final double LOWEST_SNR = 1e-10;

  private static final double HIGHEST_SNR = 1e15;

  private final float[] floats = new float[Chunk.MAX_LENGTH + Kernels.PAD];
  private final double[] doubles = new double[Chunk.MAX_LENGTH + Kernels.PAD];
  private final Planar rotated = new Planar(Chunk.MAX_LENGTH);
  private final Polynomial carrier = new Polynomial();
  private final Units units;
  private final double perExponent;
  private final long centerStep;

  private Trajectory track;
  private Quality quality;
  private int from;
  private int to;
  private int at;
  private Planar input;
  private int read;

  /** The samples written since the ramp of center began. */
  private long elapsed;

  Readout(Units units) {
    this.units = units;
    perExponent = 1.0 / units.exponent();
    centerStep = Mixer.step(units.center() / units.sampleRate());
  }

  static double decibels(double snr) {
    return 10 * Math.log10(snr > LOWEST_SNR ? Math.min(snr, HIGHEST_SNR) : LOWEST_SNR);
  }

  /** Starts the ramp of center again from the next sample. */
  void restart() {
    elapsed = 0;
  }

  /** Takes the next batch of input, and the index of its first item in the caller's arrays. */
  void begin(Planar samples, int offset) {
    input = samples;
    read = 0;
    at = offset;
  }

  /** Stands at the next run of the track. */
  void open(Trajectory next, Quality now, int first, int end) {
    track = next;
    quality = now;
    from = first;
    to = end;
  }

  /** Moves past the run. */
  void close() {
    at += to - from;
    read += to - from;
    elapsed += to - from;
  }

  Quality quality() {
    return quality;
  }

  /** Returns the run's last frequency in Hz, or the fallback if there is no such output. */
  double lastFrequency(double fallback) {
    int order = 1 - units.preDifferences();
    return order < 0 ? fallback : offset(1) + scale(1) * track.at(order, to - 1);
  }

  /** Writes the phase (rad), the frequency (Hz) or the rate (Hz/s), for an order of 0, 1 or 2. */
  void writeDerivative(int order, Target target) {
    int own = order - units.preDifferences();
    int count = to - from;
    // The caller's arrays have no pad, so a ragged length goes through ours.
    boolean whole = count % Chunk.STEP == 0;
    if (target.floats() != null) {
      track.write(
          own,
          scale(order),
          offset(order),
          from,
          to,
          whole ? target.floats() : floats,
          null,
          whole ? at : 0);
      if (!whole) {
        System.arraycopy(floats, 0, target.floats(), at, count);
      }
    }
    if (target.doubles() != null) {
      track.write(
          own,
          scale(order),
          offset(order),
          from,
          to,
          null,
          whole ? target.doubles() : doubles,
          whole ? at : 0);
      if (!whole) {
        System.arraycopy(doubles, 0, target.doubles(), at, count);
      }
    }
  }

  /** Writes the phase after some backward differences in all, in radians and samples. */
  void writeDifferences(int order, double[] out) {
    int after = order - units.preDifferences();
    double scale = Turns.RADIANS * perExponent;
    track.writeDifferences(after, scale, after == 0 ? scale * track.turns() : 0, from, to, out, at);
  }

  /** Writes the phase as whole turns and an angle, if the target wants either. */
  void writeCycles(Target target) {
    long[] turns = target.turns();
    float[] angles = target.angles();
    if (turns == null && angles == null) {
      return;
    }
    track.write(0, perExponent, partTurn(), from, to, null, doubles, 0);
    long base = Math.floorDiv(track.turns(), units.exponent());
    for (int j = 0; j < to - from; j++) {
      double whole = Math.floor(doubles[j]);
      if (turns != null) {
        turns[at + j] = base + (long) whole;
      }
      if (angles != null) {
        float angle = (float) ((doubles[j] - whole) * Turns.RADIANS);
        angles[at + j] = angle < LAST_ANGLE ? angle : LAST_ANGLE;
      }
    }
  }

  /** Writes one value for the whole run. */
  void writeConstant(double value, Target target) {
    int end = at + to - from;
    if (target.floats() != null) {
      Arrays.fill(target.floats(), at, end, (float) value);
    }
    if (target.doubles() != null) {
      Arrays.fill(target.doubles(), at, end, value);
    }
    if (target.flags() != null) {
      Arrays.fill(target.flags(), at, end, (byte) value);
    }
  }

  /** Writes the input, turned back by the carrier and by the ramp of center. */
  void writeBaseband(Target target) {
    track.carrier(carrier).shift(units.carrierLag()).times(perExponent);
    carrier.c0 += partTurn();
    carrier.c0 += Mixer.turns(centerStep * (elapsed - from));
    carrier.c1 += Mixer.turns(centerStep);
    track.writeCarrier(carrier, perExponent, from, to, floats);
    input.rotate(read, floats, 0, to - from, 1, Float.MAX_VALUE, rotated);
    rotated.join(to - from, target.floats(), at);
  }

  /** The part of a turn that the track's whole turns come to, once the exponent is undone. */
  private double partTurn() {
    return Math.floorMod(track.turns(), units.exponent()) * perExponent;
  }

  private double scale(int order) {
    double rate = units.sampleRate();
    return (order == 0 ? Turns.RADIANS : order == 1 ? rate : rate * rate) * perExponent;
  }

  private double offset(int order) {
    double center = order == 1 ? units.center() : 0;
    return order == units.preDifferences() ? center + scale(order) * track.turns() : center;
  }
}
