package org.phasetrack.core;

/** A front end, an engine and, if the rate was lowered, the way back up; and their total delay. */
final class Pipeline {
  private final FrontEnd front;
  private final Interpolator interpolator;
  private final Segment.Sink sink;
  private final int preDifferences;
  private final int exponent;
  private final Polynomial scratch = new Polynomial();
  private Engine engine;

  /** A narrower engine that takes over once the track is old enough, in {@link #wait} samples. */
  private Engine waiting;

  private long wait;

  /** The input samples until the span's filter has filled. Its angles mean nothing till then. */
  private long settling;

  /** The filter that made the outputs now being written: after a hand-over, until the next knot. */
  private ReferencedFilter outgoing;

  Pipeline(Settings settings, Segment.Sink writer) {
    front = new FrontEnd(settings);
    interpolator =
        front.decimation > 1 ? new Interpolator(front.decimation, front.delay, writer) : null;
    sink = interpolator == null ? writer : interpolator;
    preDifferences = settings.preDifferences();
    exponent = settings.exponent();
    engine = engineFor(settings);
    restart(null, false);
  }

  /** The delay in input samples of the phase after some differences in all. */
  double delay(int order) {
    int after = Math.max(0, order - preDifferences);
    return addedDelay(front)
        + preDifferences / 2.0
        + front.decimation * (outgoing == null ? engine.filter : outgoing).delay(after);
  }

  /** How far the input is ahead of the carrier in the segments written, in samples. */
  double carrierLag() {
    return interpolator == null ? front.delay : 0;
  }

  /** Changes the engine alone, keeping the track. */
  void retune(Settings settings) {
    waiting = engineFor(settings);
    wait = engine.waitBefore(waiting) * front.decimation;
    if (wait == 0) {
      handOver();
    }
  }

  /**
   * Starts again.
   *
   * @param expected the carrier in turns, from the next input sample; null if nothing is known
   */
  void restart(Polynomial expected, boolean phaseKnown) {
    if (waiting != null) {
      engine = waiting;
      waiting = null;
    }
    outgoing = null;
    settling = (long) (2 * front.delay);
    front.reset();
    engine.reset();
    scratch.clear();
    if (expected != null) {
      scratch.set(expected).times(exponent);
    }
    if (interpolator != null) {
      interpolator.reset(scratch, delay(0));
    }
    if (expected != null) {
      scratch.shift(front.decimation - 1 - front.delay).stretch(front.decimation);
      for (int k = 0; k < preDifferences; k++) {
        scratch.differenceOf(scratch);
      }
      engine.seed(scratch, phaseKnown);
    }
  }

  /** Restarts from the frequency and rate so far, if they are worth having. */
  void resume() {
    if (!engine.segment.locked || preDifferences > 0) {
      restart(null, false);
      return;
    }
    scratch.set(engine.filter.reference).shift(engine.filter.filled);
    scratch.c0 += (double) engine.segment.turns;
    scratch.stretch(1.0 / front.decimation).shift(front.delay).times(1.0 / exponent);
    restart(new Polynomial().set(scratch), false);
  }

  /** The most samples that the next call of {@link #process} may take. */
  int capacity() {
    long most = waiting == null ? Planar.BATCH : Math.min(Planar.BATCH, wait);
    return (int) (settling > 0 ? Math.min(most, settling) : most);
  }

  void process(Planar samples, int count) {
    int length = front.process(samples, count);
    if (interpolator != null) {
      interpolator.owe(count);
    }
    if (settling > 0) {
      engine.hold(length);
      settling -= count;
    } else if (length > 0) {
      engine.process(front.output(), length);
      outgoing = null;
    }
    if (interpolator != null) {
      interpolator.flush();
    }
    if (waiting != null) {
      wait -= count;
      if (wait == 0) {
        handOver();
      }
    }
  }

  private void handOver() {
    waiting.reset();
    waiting.takeOver(engine);
    if (interpolator != null) {
      interpolator.breakCurve();
      outgoing = outgoing == null && engine.segment.locked ? engine.filter : outgoing;
    }
    engine = waiting;
    waiting = null;
  }

  /** Whether the engine's outputs share one delay, by taking central differences. */
  static boolean isCentred(Settings settings, FrontEnd front) {
    return settings.method() == Method.AUTO || front.decimation > 1;
  }

  /** Returns the filter that the engine runs behind a front end, in the engine's own samples. */
  static FilterSpec engineFilter(Settings settings, FrontEnd front) {
    FilterSpec spec = settings.filter();
    double timescale = Math.max(Settings.MIN_TIMESCALE, spec.timescale() / front.decimation);
    spec = spec.withTimescale(spec.basis() == Basis.FIR ? Math.rint(timescale) : timescale);
    if (spec.delayChoice() != FilterSpec.DelayChoice.GIVEN) {
      return spec;
    }
    // A delay that the user gave is the whole delay. The paper's differences come on top.
    double own = (spec.delay() - addedDelay(front)) / front.decimation;
    return spec.withDelay(own - (isCentred(settings, front) ? 1 : 0));
  }

  private static double addedDelay(FrontEnd front) {
    return front.delay + (front.decimation > 1 ? Interpolator.delay(front.decimation) : 0);
  }

  private Engine engineFor(Settings settings) {
    FilterSpec spec = engineFilter(settings, front);
    if (settings.method() == Method.PAPER) {
      return settings.domain() == Domain.COMPLEX
          ? new ComplexEngine(spec, sink)
          : new PaperEngine(spec, settings, isCentred(settings, front), sink);
    }
    if (settings.modulation() == Modulation.FSK) {
      return new FskEngine(spec, front.colour, sink);
    }
    double rate = settings.sampleRate() / front.decimation;
    double reach =
        settings.span() == 0 ? 0.5 : Math.min(0.5, exponent * settings.span() / 2 / rate);
    SearchRange range =
        new SearchRange(reach, exponent * settings.maxRate() / rate / rate, front.colour);
    int band = reach < 0.5 ? 1 : exponent;
    AliasPicker aliases = new AliasPicker(band, front::unraised, spec.timescale());
    return new CarrierEngine(spec, range, aliases, settings.beyondNyquist(), sink);
  }
}
