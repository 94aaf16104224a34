package org.phasetrack.core;

import java.util.Arrays;

/** Turns full-rate segments into the user's units and formats, and reports events. */
final class OutputWriter implements Segment.Sink {
  private static final Kernels KERNELS = Kernels.FASTEST;
  private static final Event[] EVENTS = Event.values();
  private static final float LAST_ANGLE = Math.nextDown((float) Turns.RADIANS);
  private static final double LOWEST_SNR = 1e-10;
  private static final double HIGHEST_SNR = 1e15;

  private final float[] floats = new float[Curve.MAX_LENGTH + Kernels.PAD];
  private final double[] doubles = new double[Curve.MAX_LENGTH + Kernels.PAD];
  private final Planar rotated = new Planar(Curve.MAX_LENGTH);
  private final Curve carrier = Curve.fractionOf(new Polynomial());
  private final Differencer differencer = new Differencer();
  private final Planar input;

  Event.Listener listener;

  /** Samples written since the tracker was made, and since the ramp of center began. */
  long position;

  long sinceRestart;
  boolean locked;
  double snr;
  double frequency;

  private double sampleRate;
  private double center;
  private double carrierLag;
  private long centerStep;
  private int exponent;
  private double perExponent;
  private int preDifferences;
  private int marks;
  private Outputs outputs;
  private int at;
  private int read;
  private int batch;

  /** Takes the buffer that holds each batch of input. */
  OutputWriter(Planar input) {
    this.input = input;
  }

  static double decibels(double snr) {
    return 10 * Math.log10(snr > LOWEST_SNR ? Math.min(snr, HIGHEST_SNR) : LOWEST_SNR);
  }

  void configure(Settings settings, double lag) {
    carrierLag = lag;
    sampleRate = settings.sampleRate();
    center = settings.center();
    centerStep = Mixer.step(center / sampleRate);
    exponent = settings.exponent();
    perExponent = 1.0 / exponent;
    carrier.taps = new double[] {perExponent, 0, 0};
    preDifferences = settings.preDifferences();
  }

  /** Says where the next batch goes. */
  void begin(Outputs target, int offset, int count) {
    outputs = target;
    at = offset;
    read = 0;
    batch = count;
  }

  @Override
  public void mark(Event event) {
    // A lock that no sample showed is not reported.
    marks = event == Event.UNLOCK && !locked ? marks & ~bit(Event.LOCK) : marks | bit(event);
  }

  @Override
  public boolean wantsCarrier() {
    return outputs.baseband != null;
  }

  @Override
  public void write(Segment segment, int from, int to) {
    if (marks != 0) {
      report();
    }
    Outputs out = outputs;
    int count = to - from;
    if (out.frequency32 != null || out.frequency64 != null || read + count == batch) {
      writeFrequency(segment, from, to);
    }
    if (out.phase32 != null || out.phase64 != null) {
      write(curve(segment, 0, Turns.RADIANS, 0), from, to, out.phase32, out.phase64);
    }
    if (out.turns != null
        || out.angle != null
        || out.rate32 != null
        || out.rate64 != null
        || out.derivative != null
        || out.snr != null
        || out.lock != null
        || out.baseband != null) {
      writeOthers(segment, from, to);
    }
    locked = segment.locked;
    snr = segment.snr;
    at += count;
    read += count;
    position += count;
    sinceRestart += count;
  }

  private static int bit(Event event) {
    return switch (event) {
      case UNLOCK -> 1;
      case SLIP -> 2;
      case LOCK -> 4;
    };
  }

  private void report() {
    int pending = marks;
    marks = 0;
    for (Event event : EVENTS) {
      if ((pending & bit(event)) != 0 && listener != null) {
        listener.onEvent(event, position);
      }
    }
  }

  private void writeFrequency(Segment segment, int from, int to) {
    if (preDifferences <= 1) {
      Curve curve = curve(segment, 1, sampleRate, center);
      write(curve, from, to, outputs.frequency32, outputs.frequency64);
      frequency = curve.at(to - 1);
    }
  }

  private void writeOthers(Segment segment, int from, int to) {
    Outputs out = outputs;
    int count = to - from;
    if (out.turns != null || out.angle != null) {
      writeCycles(segment, from, to);
    }
    if (out.rate32 != null || out.rate64 != null) {
      write(curve(segment, 2, sampleRate * sampleRate, 0), from, to, out.rate32, out.rate64);
    }
    if (out.derivative != null) {
      int after = out.derivativeOrder - preDifferences;
      double scale = Turns.RADIANS * perExponent;
      double offset = after == 0 ? scale * segment.turns : 0;
      differencer.evaluate(segment, after, scale, offset, from, to, doubles);
      System.arraycopy(doubles, 0, out.derivative, at, count);
    }
    if (out.snr != null) {
      Arrays.fill(out.snr, at, at + count, (float) decibels(segment.snr));
    }
    if (out.lock != null) {
      Arrays.fill(out.lock, at, at + count, (byte) (segment.locked ? 1 : 0));
    }
    if (out.baseband != null) {
      writeBaseband(segment, from, to);
    }
  }

  /** The curve that is the phase after some differences in all, in the given unit per turn. */
  private Curve curve(Segment segment, int order, double unit, double offset) {
    Curve curve = segment.curves[order - preDifferences];
    curve.scale = unit * perExponent;
    curve.offset = order == preDifferences ? offset + curve.scale * segment.turns : offset;
    return curve;
  }

  /** The caller's arrays have no pad, so a ragged length goes through ours. */
  private void write(Curve curve, int from, int to, float[] narrow, double[] wide) {
    int count = to - from;
    boolean whole = count % 8 == 0;
    if (narrow != null) {
      KERNELS.evaluate(curve, from, to, whole ? narrow : floats, whole ? at : 0);
      if (!whole) {
        System.arraycopy(floats, 0, narrow, at, count);
      }
    }
    if (wide != null) {
      KERNELS.evaluate(curve, from, to, whole ? wide : doubles, whole ? at : 0);
      if (!whole) {
        System.arraycopy(doubles, 0, wide, at, count);
      }
    }
  }

  private void writeCycles(Segment segment, int from, int to) {
    Curve curve = curve(segment, 0, 1, 0);
    curve.offset = Math.floorMod(segment.turns, exponent) * perExponent;
    KERNELS.evaluate(curve, from, to, doubles, 0);
    long base = Math.floorDiv(segment.turns, exponent);
    long[] turns = outputs.turns;
    float[] angles = outputs.angle;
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

  private void writeBaseband(Segment segment, int from, int to) {
    Polynomial turns =
        carrier.polynomial.set(segment.carrier.polynomial).shift(carrierLag).times(perExponent);
    turns.c0 += Math.floorMod(segment.turns, exponent) * perExponent;
    turns.c0 += Mixer.turns(centerStep * (sinceRestart - from));
    turns.c1 += Mixer.turns(centerStep);
    carrier.residual = segment.carrier.residual;
    KERNELS.evaluate(carrier, from, to, floats, 0);
    KERNELS.rotate(input, read, floats, 0, to - from, 1, Float.MAX_VALUE, rotated);
    KERNELS.join(rotated, to - from, outputs.baseband, at);
  }
}
