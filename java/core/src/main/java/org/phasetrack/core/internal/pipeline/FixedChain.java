package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.ComplexEngine;
import org.phasetrack.core.internal.lock.Engine;
import org.phasetrack.core.internal.lock.FskEngine;
import org.phasetrack.core.internal.lock.PaperEngine;
import org.phasetrack.core.internal.lock.TrackState;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.reduce.FrontEnd;
import org.phasetrack.core.internal.reduce.Guide;

/**
 * The stages for one span at a fixed bandwidth, which are the path from a sample to a frequency.
 * The {@link FrontEnd} selects the span, and may lower the rate. The {@link Engine} measures each
 * sample's phase and filters it, and the frequency is the slope of the result. The {@link
 * Interpolator} restores the input's rate if need be, and the sink converts to the user's units.
 *
 * <p>Samples are counted as the guide counts them, and phases are less the guide.
 */
final class FixedChain implements Chain {
  private final Plan.Structure structure;
  private final int decimation;
  private final double frontDelay;
  private final double spanDelay;
  private final double oversampling;
  private final boolean unfiltered;
  private final Guide guide;
  private final FrontEnd front;
  private final Engine engine;

  /** The same as {@link #engine} for a carrier, and otherwise null. */
  private final CarrierStage carrier;

  /** Null unless the front end lowers the rate. */
  private final Interpolator interpolator;

  private final HandOver handOver = new HandOver();
  private final Polynomial scratch = new Polynomial();
  private long origin;
  private long position;

  /** The input samples until the span's filter has filled. Its angles mean nothing till then. */
  private long settling;

  /** After a hand-over, the old filter's delays. Its outputs are written until the next knot. */
  private double[] outgoingDelays;

  /** Throws a {@link SettingException} if no engine can run the plan. */
  FixedChain(Plan plan, Guide guide, TrackSink writer) {
    plan.checkSearch();
    this.guide = guide;
    structure = plan.structure();
    decimation = plan.span().decimation();
    frontDelay = plan.span().delay();
    spanDelay = plan.spanDelay();
    oversampling = plan.span().oversampling();
    unfiltered = !plan.span().filters();
    front =
        new FrontEnd(
            plan.span(),
            plan.place().center() / structure.sampleRate(),
            guide,
            structure.exponent());
    interpolator = decimation > 1 ? new Interpolator(decimation, frontDelay, 1, writer) : null;
    TrackSink sink = interpolator == null ? writer : interpolator;
    carrier = structure.kind() == Plan.Kind.CARRIER ? new CarrierStage(plan.lock(), sink) : null;
    engine =
        switch (structure.kind()) {
          case CARRIER, AUTO -> carrier;
          case FSK -> new FskEngine(plan.lock(), sink);
          case PAPER -> new PaperEngine(plan.lock(), sink);
          case COMPLEX -> new ComplexEngine(plan.lock(), sink);
        };
  }

  @Override
  public double delay(int order) {
    int after = Math.max(0, order - structure.preDifferences());
    return spanDelay
        + structure.preDifferences() / 2.0
        + decimation * (outgoingDelays == null ? engine.delay(after) : outgoingDelays[after]);
  }

  @Override
  public double carrierLag() {
    return interpolator == null ? frontDelay : 0;
  }

  @Override
  public boolean locked() {
    return engine.locked();
  }

  @Override
  public Polynomial expected() {
    Polynomial expected = engine.expected(new Polynomial()).stretch(1.0 / decimation);
    return expected.shift(-nextInstant()).times(1.0 / structure.exponent());
  }

  /** Changes to another plan with the same span's filter, keeping the track. */
  void retune(Plan plan) {
    plan.checkSearch();
    Engine.Retuning retuning = engine.prepare(plan.lock());
    handOver.schedule(retuning.waitSamples() * decimation, retuning.apply());
    handOverIfDue();
  }

  @Override
  public void restart(long sample, Polynomial expected, boolean phaseKnown) {
    handOver.runNow();
    outgoingDelays = null;
    origin = sample;
    position = sample;
    settling = (long) (2 * frontDelay);
    front.reset(sample);
    engine.reset();
    syncOffset();
    scratch.clear();
    if (expected != null) {
      scratch.set(expected).times(structure.exponent());
    }
    if (interpolator != null) {
      interpolator.reset(scratch, delay(0), Quality.NONE);
    }
    if (expected != null) {
      scratch.shift(nextInstant()).stretch(decimation);
      for (int k = 0; k < structure.preDifferences(); k++) {
        scratch.differenceOf(scratch);
      }
      engine.seed(scratch, phaseKnown);
    }
  }

  @Override
  public void setCenter(double ofBand, double ofRange) {
    double scale = (double) decimation * structure.exponent();
    double zero = -Guide.turns(guide.frequency(position));
    carrier.setCenter(
        ofBand * scale,
        ofRange * scale,
        Math.abs(zero - ofBand) * decimation <= 0.5 ? zero * scale : Double.NaN);
  }

  /** Keeps to the carrier that is held or expected, even beside stronger ones. */
  void insist() {
    if (carrier != null) {
      carrier.insist();
    }
  }

  /** How far above the carrier held a much stronger line is, in cycles per input sample, or NaN. */
  double rival() {
    return carrier == null ? Double.NaN : carrier.rival() / decimation / structure.exponent();
  }

  @Override
  public void stepped() {
    syncOffset();
    carrier.doubtPhase((long) Math.ceil(-nextInstant() / decimation));
  }

  /** Returns the samples that must pass before a chain for another plan can keep the lock. */
  long samplesBefore(Plan next) {
    long filled = (long) (2 * next.span().delay());
    long aged = carrier.samplesBefore(next.tuning().filter().timescale() / decimation) * decimation;
    // The wait ends on one of the other's outputs, where its way back up can start.
    int step = next.span().decimation();
    return (Math.max(filled, aged) + step - 1) / step * step;
  }

  /** Runs only the front end, so that its filter fills before this chain takes over. */
  void fill(float[] iq, int offset, int count) {
    front.process(iq, offset, count);
    position += count;
  }

  /** Takes over a carrier's track from the chain that has been running. */
  void takeOver(FixedChain old) {
    double ratio = (double) decimation / old.decimation;
    TrackState state =
        old.carrier
            .state()
            .rescaled((nextInstant() - old.nextInstant()) / old.decimation, ratio, oversampling);
    settling = 0;
    carrier.restore(state);
    syncOffset();
    if (interpolator != null) {
      interpolator.reset(expected().times(structure.exponent()), delay(0), carrier.quality());
    }
  }

  /** The most samples that the next call of {@link #fill} may take. */
  long fillCapacity() {
    return front.capacity();
  }

  @Override
  public long capacity() {
    long most = Math.min(isDirect() ? Long.MAX_VALUE : front.capacity(), handOver.samplesLeft());
    if (outgoingDelays != null) {
      most = Math.min(most, decimation - (position - origin) % decimation);
    }
    return settling > 0 ? Math.min(most, settling) : most;
  }

  @Override
  public void process(float[] iq, int offset, int count) {
    if (isDirect()) {
      carrier.process(iq, offset, count);
      front.skip(count);
    } else {
      track(front.process(iq, offset, count), count);
    }
    position += count;
    handOver.pass(count);
    handOverIfDue();
  }

  private void track(int length, int count) {
    if (interpolator != null) {
      interpolator.owe(count);
    }
    if (settling > 0) {
      settling -= count;
      if (length > 0) {
        engine.hold(length);
      }
    } else if (length > 0) {
      engine.process(front.output(), front.unraised(), length);
      outgoingDelays = null;
    }
    if (interpolator != null) {
      interpolator.flush();
    }
  }

  /** Whether the engine's own reducer takes the input, so that the front end has nothing to do. */
  private boolean isDirect() {
    return carrier != null && carrier.reduces() && unfiltered && structure.exponent() == 1;
  }

  private void syncOffset() {
    if (isDirect()) {
      carrier.setOffset(guide.phase(position, position), guide.frequency(position));
    }
  }

  /** The instant that the engine's next sample describes, counted from the next input sample. */
  private double nextInstant() {
    return decimation - 1 - (double) ((position - origin) % decimation) - frontDelay;
  }

  private void handOverIfDue() {
    if (handOver.samplesLeft() == 0) {
      if (interpolator != null) {
        interpolator.breakCurve();
        if (outgoingDelays == null && engine.locked()) {
          outgoingDelays = new double[] {engine.delay(0), engine.delay(1), engine.delay(2)};
        }
      }
      handOver.runNow();
      syncOffset();
    }
  }
}
