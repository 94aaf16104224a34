package org.phasetrack.core.internal.output;

import java.util.Arrays;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.ChannelFilter;
import org.phasetrack.core.internal.reduce.Guide;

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
  private final Planar input = new Planar(Chunk.MAX_LENGTH);
  private final Units units;
  private final Delays delays;
  private final double perExponent;

  /** Null unless the outputs are decimated. */
  private final ChannelFilter channel;

  /** The position of the track's first sample. */
  private final long origin;

  private float[] iq;

  /** The position of sample 0 of {@link #iq}. */
  private long inputOrigin;

  private Trajectory track;
  private Quality quality;
  private int from;
  private int to;
  private long position;
  private int at;
  private long number;

  /** Null unless a Doppler table was taken out of the input. */
  private GuideRestorer restorer;

  /** What steps in the guides add: to the phase at j = 0, to its slope, and to the frequency. */
  private double phaseShift;

  private double phaseSlope;
  private double frequencyShift;

  Readout(Units units, Delays delays, ChannelFilter channel, long origin) {
    this.units = units;
    this.delays = delays;
    this.channel = channel;
    this.origin = origin;
    perExponent = 1.0 / units.exponent();
  }

  static double decibels(double snr) {
    return 10 * Math.log10(snr > LOWEST_SNR ? Math.min(snr, HIGHEST_SNR) : LOWEST_SNR);
  }

  void setRestorer(GuideRestorer next) {
    restorer = next;
  }

  /** Takes the input, and the position that its sample 0 has. */
  void setInput(float[] samples, long first) {
    iq = samples;
    inputOrigin = first;
  }

  /** Returns how many samples from a position come before any step in the guides. */
  double samplesBeforeStep(long first) {
    if (!units.correction().hasSteps()) {
      return Double.POSITIVE_INFINITY;
    }
    double now = (double) (first - origin) - delays.delay(0);
    return Math.ceil(units.correction().nextStep(now) - now);
  }

  /**
   * Stands at a run of the track.
   *
   * @param first the position of the run's first sample
   * @param item where that sample's item goes in the caller's arrays
   */
  void open(Trajectory next, Quality now, int start, int end, long first, int item) {
    track = next;
    quality = now;
    from = start;
    to = end;
    position = first;
    at = item;
    if (units.correction().hasSteps()) {
      double delay = delays.delay(0);
      double instant = (double) (first - origin) - delay;
      phaseShift = units.correction().stepped(instant, (double) (first - start - origin) - delay);
      phaseSlope = units.correction().steppedFrequency(instant);
      frequencyShift = units.removed().steppedFrequency(instant) * units.sampleRate();
    }
  }

  /** Returns the error bar in Hz. With no signal it is the sample rate: it could be anywhere. */
  double frequencyError(Quality of) {
    double error = of.frequencyError() * scale(1);
    return of.present() && error < units.sampleRate() ? error : units.sampleRate();
  }

  /** Returns the carrier-to-noise density in dB-Hz; -100 if it is not known. */
  double cn0(Quality of) {
    return of.density() > 0
        ? Math.max(-100, decibels(1 / of.density()) + 10 * Math.log10(units.sampleRate()))
        : -100;
  }

  /** The number of the carrier that the track is of. */
  long number() {
    return number;
  }

  void setNumber(long next) {
    number = next;
  }

  Quality quality() {
    return quality;
  }

  /** Returns the run's last frequency in Hz, or the fallback if there is no such output. */
  double lastFrequency(double fallback) {
    int order = 1 - units.preDifferences();
    return order < 0 ? fallback : last(1, offset(1) + scale(1) * track.at(order, to - 1));
  }

  /** Writes the phase (rad), the frequency (Hz) or the rate (Hz/s), for an order of 0, 1 or 2. */
  void writeDerivative(int order, Target target) {
    int own = order - units.preDifferences();
    int count = to - from;
    if (restorer != null) {
      writeWhole(order, target);
      return;
    }
    // The caller's arrays have no pad, so a ragged length goes through ours.
    boolean whole = count % Chunk.STEP == 0;
    if (target.floats() != null) {
      track.write(
          own,
          scale(order),
          offset(order),
          slope(order),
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
          slope(order),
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

  /** The Doppler table is added in doubles, so that a float is rounded only once. */
  private void writeWhole(int order, Target target) {
    int count = to - from;
    track.write(
        order - units.preDifferences(),
        scale(order),
        offset(order),
        slope(order),
        from,
        to,
        null,
        doubles,
        0);
    restorer.restore(order, doubles, count, position, delays.delay(order), units.sampleRate());
    for (int j = 0; target.floats() != null && j < count; j++) {
      target.floats()[at + j] = (float) doubles[j];
    }
    if (target.doubles() != null) {
      System.arraycopy(doubles, 0, target.doubles(), at, count);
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
    track.write(0, perExponent, partTurn() + phaseShift, slope(0), from, to, null, doubles, 0);
    if (restorer != null) {
      restorer.restoreTurns(doubles, to - from, position, delays.delay(0));
    }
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

  /** Writes the input, turned back by the carrier and by the guide, and perhaps filtered. */
  void writeBaseband(Target target) {
    long first = position - origin;
    track.carrier(carrier).shift(delays.carrierLag()).times(perExponent);
    carrier.c0 += partTurn();
    carrier.c0 += Guide.turns(units.removed().phase(first, first - from));
    carrier.c1 += Guide.turns(units.removed().frequency(first));
    track.writeCarrier(carrier, perExponent, from, to, floats);
    input.split(iq, (int) (position - inputOrigin), to - from);
    input.rotate(0, floats, 0, to - from, 1, Float.MAX_VALUE, rotated);
    if (channel == null) {
      rotated.join(to - from, target.floats(), at);
    } else {
      channel.process(rotated, to - from, position, target.floats(), at);
    }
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
    double base =
        order == 0 ? Turns.RADIANS * phaseShift : order == 1 ? units.center() + frequencyShift : 0;
    return order == units.preDifferences() ? base + scale(order) * track.turns() : base;
  }

  /** Returns the run's last rate in Hz/s, or 0 if there is no such output. */
  double lastRate() {
    int order = 2 - units.preDifferences();
    return order < 0 ? 0 : last(2, offset(2) + scale(2) * track.at(order, to - 1));
  }

  /** Returns the run's last phase in radians, or 0 if there is no such output. */
  double lastPhase() {
    return units.preDifferences() > 0
        ? 0
        : last(0, offset(0) + scale(0) * (track.at(0, to - 1) + slope(0) * (to - 1)));
  }

  /** Makes the run's last value of some order whole. */
  private double last(int order, double value) {
    double instant = (double) (position + to - 1 - from);
    return restorer == null
        ? value
        : restorer.whole(order, value, instant - delays.delay(order), units.sampleRate());
  }

  private double slope(int order) {
    return order == 0 ? phaseSlope * units.exponent() : 0;
  }
}
