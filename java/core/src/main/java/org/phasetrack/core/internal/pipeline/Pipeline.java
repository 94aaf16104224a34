package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.lock.CarrierEngine;
import org.phasetrack.core.internal.lock.ComplexEngine;
import org.phasetrack.core.internal.lock.Engine;
import org.phasetrack.core.internal.lock.FskEngine;
import org.phasetrack.core.internal.lock.PaperEngine;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.reduce.FrontEnd;

/**
 * The stages of one plan's structure, which are the path from a sample to a frequency. The {@link
 * FrontEnd} selects the span, and may lower the rate. The {@link Engine} measures each sample's
 * phase and filters it, and the frequency is the slope of the result. The {@link Interpolator}
 * restores the input's rate if need be, and the sink converts to the user's units.
 */
public final class Pipeline {
  private final Plan.Structure structure;
  private final int decimation;
  private final double frontDelay;
  private final double addedDelay;
  private final FrontEnd front;
  private final Engine engine;

  /** Null unless the front end lowers the rate. */
  private final Interpolator interpolator;

  private final HandOver handOver = new HandOver();
  private final Polynomial scratch = new Polynomial();

  /** The input samples until the span's filter has filled. Its angles mean nothing till then. */
  private long settling;

  /** After a hand-over, the old filter's delays. Its outputs are written until the next knot. */
  private double[] outgoingDelays;

  /** Throws a {@link SettingException} if no engine can run the plan. */
  public Pipeline(Plan plan, TrackSink writer) {
    structure = plan.structure();
    decimation = plan.decimation();
    frontDelay = plan.span().delay();
    addedDelay = plan.addedDelay();
    front =
        new FrontEnd(
            plan.span(), structure.center() / structure.sampleRate(), structure.exponent());
    interpolator = decimation > 1 ? new Interpolator(decimation, frontDelay, writer) : null;
    TrackSink sink = interpolator == null ? writer : interpolator;
    engine =
        switch (structure.kind()) {
          case CARRIER -> new CarrierEngine(plan.lock(), sink);
          case FSK -> new FskEngine(plan.lock(), sink);
          case PAPER -> new PaperEngine(plan.lock(), sink);
          case COMPLEX -> new ComplexEngine(plan.lock(), sink);
        };
    restart(null, false);
  }

  /** The delay in input samples of the phase after some differences in all. */
  public double delay(int order) {
    int after = Math.max(0, order - structure.preDifferences());
    return addedDelay
        + structure.preDifferences() / 2.0
        + decimation * (outgoingDelays == null ? engine.delay(after) : outgoingDelays[after]);
  }

  /** Changes to another plan of the same structure, keeping the track. */
  public void retune(Plan plan) {
    Engine.Retuning retuning = engine.prepare(plan.lock());
    handOver.schedule(retuning.waitSamples() * decimation, retuning.apply());
    handOverIfDue();
  }

  /**
   * Starts again.
   *
   * @param expected the carrier in turns, from the next input sample; null if nothing is known
   */
  public void restart(Polynomial expected, boolean phaseKnown) {
    handOver.runNow();
    outgoingDelays = null;
    settling = (long) (2 * frontDelay);
    front.reset();
    engine.reset();
    scratch.clear();
    if (expected != null) {
      scratch.set(expected).times(structure.exponent());
    }
    if (interpolator != null) {
      interpolator.reset(scratch, delay(0));
    }
    if (expected != null) {
      scratch.shift(decimation - 1 - frontDelay).stretch(decimation);
      for (int k = 0; k < structure.preDifferences(); k++) {
        scratch.differenceOf(scratch);
      }
      engine.seed(scratch, phaseKnown);
    }
  }

  /** Restarts from the frequency and rate so far, if they are worth having. */
  public void resume() {
    if (!engine.locked() || structure.preDifferences() > 0) {
      restart(null, false);
      return;
    }
    Polynomial expected = engine.expected(new Polynomial()).stretch(1.0 / decimation);
    restart(expected.shift(frontDelay).times(1.0 / structure.exponent()), false);
  }

  /** The most samples that the next call of {@link #process} may take. */
  public int capacity() {
    long most = Math.min(Planar.BATCH, handOver.samplesLeft());
    return (int) (settling > 0 ? Math.min(most, settling) : most);
  }

  public void process(Planar samples, int count) {
    int length = front.process(samples, count);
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
    handOver.pass(count);
    handOverIfDue();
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
    }
  }
}
