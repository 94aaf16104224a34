package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.Basis;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.find.SearchRange;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.output.Units;
import org.phasetrack.core.internal.reduce.SpanFilter;

/**
 * All that the settings decide about a tracker: its rates, designs, delays and noise gains.
 * Immutable.
 *
 * <p>It is made from a {@link Structure} and a {@link Tuning} and from nothing else. So a setting
 * can affect the tracker only by being in one of them, and comparing those tells what a change
 * needs.
 */
public final class Plan {
  /** The kind of engine. */
  public enum Kind {
    CARRIER,
    FSK,
    PAPER,
    COMPLEX
  }

  /** The settings whose change starts the tracker again. Frequencies are in Hz. */
  public record Structure(
      double sampleRate, double center, double span, int exponent, Kind kind, int preDifferences) {}

  /**
   * The settings that can change while the track is kept.
   *
   * @param filter in input samples
   * @param maxRate in Hz/s
   */
  public record Tuning(
      FilterSpec filter, double maxRate, boolean beyondNyquist, boolean unwrapsWithEstimator) {}

  /**
   * The engine's rate is at least this many spans. The span's filter lets through 1.5, counting its
   * transition bands, so nothing that it passes is aliased.
   */
  private static final double RATE_IN_SPANS = 2;

  private final Structure structure;
  private final Tuning tuning;
  private final SpanFilter span;
  private final LockPlan lock;

  /** Throws a {@link SettingException} if no filter meets the settings. */
  public Plan(Structure structure, Tuning tuning) {
    this.structure = structure;
    this.tuning = tuning;
    double width = structure.span() / structure.sampleRate();
    span =
        new SpanFilter(
            width,
            structure.preDifferences() > 0 ? 1 : RATE_IN_SPANS * width * structure.exponent());
    lock = planLock();
  }

  public Structure structure() {
    return structure;
  }

  public Tuning tuning() {
    return tuning;
  }

  /** Input samples for each of the engine's. */
  public int decimation() {
    return span.decimation();
  }

  /** The filter that the engine runs, in the engine's own samples. */
  public FilterDesign estimator() {
    return lock.estimator();
  }

  /** Whether the engine's outputs share one delay, by taking central differences. */
  public boolean isCentred() {
    return structure.kind() == Kind.CARRIER || structure.kind() == Kind.FSK || decimation() > 1;
  }

  /** Returns the noise that reaches the outputs of a filter that runs at the engine's rate. */
  public NoiseGain noiseGain(FilterDesign design, boolean centred) {
    return new NoiseGain(design, span, centred);
  }

  SpanFilter span() {
    return span;
  }

  LockPlan lock() {
    return lock;
  }

  public Units units() {
    return new Units(
        structure.sampleRate(),
        structure.center(),
        structure.exponent(),
        structure.preDifferences(),
        decimation() > 1 ? 0 : span.delay());
  }

  /** The delay of the stages around the engine, in input samples. */
  double addedDelay() {
    return span.delay() + (decimation() > 1 ? Interpolator.delay(decimation()) : 0);
  }

  private LockPlan planLock() {
    int exponent = structure.exponent();
    double rate = structure.sampleRate() / decimation();
    double maxFrequency =
        structure.span() == 0 ? 0.5 : Math.min(0.5, exponent * structure.span() / 2 / rate);
    return new LockPlan(
        FilterDesign.of(engineFilter()),
        isCentred(),
        structure.preDifferences(),
        tuning.unwrapsWithEstimator(),
        new SearchRange(
            maxFrequency, exponent * tuning.maxRate() / rate / rate, span.oversampling()),
        maxFrequency < 0.5 ? 1 : exponent,
        tuning.beyondNyquist());
  }

  private FilterSpec engineFilter() {
    FilterSpec spec = tuning.filter();
    double timescale = Math.max(FilterSpec.MIN_TIMESCALE, spec.timescale() / decimation());
    spec = spec.withTimescale(spec.basis() == Basis.FIR ? Math.rint(timescale) : timescale);
    if (spec.delayChoice() != FilterSpec.DelayChoice.GIVEN) {
      return spec;
    }
    // A delay that the user gave is the whole delay. The paper's differences come on top.
    return spec.withDelay((spec.delay() - addedDelay()) / decimation() - (isCentred() ? 1 : 0));
  }
}
