package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.Basis;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.find.SearchRange;
import org.phasetrack.core.internal.lock.LockPlan;
import org.phasetrack.core.internal.output.Interpolator;
import org.phasetrack.core.internal.reduce.Reduction;
import org.phasetrack.core.internal.reduce.SpanFilter;
import org.phasetrack.core.internal.text.Quantity;

/**
 * All that the settings decide about a tracker: its rates, designs, delays and noise gains.
 * Immutable.
 *
 * <p>It is made from a {@link Structure}, a {@link Place} and a {@link Tuning}, and from nothing
 * else. So a setting can reach the tracker only by being in one of them, and comparing those tells
 * what a change needs.
 */
public final class Plan {
  /** The kind of engine. */
  public enum Kind {
    /** A line, at a bandwidth that is chosen from the signal. */
    AUTO,
    CARRIER,
    FSK,
    PAPER,
    COMPLEX
  }

  /**
   * The settings whose change starts the tracker again.
   *
   * @param decimation input samples for each output item
   * @param real whether each sample is a real value, doubled, with no quadrature part
   * @param auto null unless the kind is {@link Kind#AUTO}
   */
  public record Structure(
      double sampleRate,
      int exponent,
      Kind kind,
      int preDifferences,
      int decimation,
      boolean real,
      AutoPlan auto) {}

  /** Where the tracker looks, in Hz. A change keeps a carrier that stays inside. */
  public record Place(double center, double span) {}

  /**
   * The settings that can always change while the track is kept.
   *
   * @param filter in input samples; null if the bandwidth is automatic
   * @param maxRate in Hz/s
   */
  public record Tuning(
      FilterSpec filter,
      double maxRate,
      boolean beyondNyquist,
      boolean unwrapsWithEstimator,
      boolean avoidsDc) {}

  /**
   * The engine's rate is at least this many spans. The span's filter lets through 1.5, counting its
   * transition bands, so nothing that it passes is aliased.
   */
  private static final double RATE_IN_SPANS = 2;

  /** The longest timescale that is searched, in the span's samples. Its window takes 170 MB. */
  private static final double LONGEST_SEARCH = 5e6;

  /**
   * The least timescale at which a real signal goes straight to the reducer. The image of a carrier
   * above 0.5% of the sample rate then lies outside the reducer's band.
   */
  private static final double LEAST_REAL_TIMESCALE = 16384;

  private final Structure structure;
  private final Place place;
  private final Tuning tuning;
  private final SpanFilter span;

  /** Null if the bandwidth is automatic. */
  private final LockPlan lock;

  /** Throws a {@link SettingException} if no filter meets the settings. */
  public Plan(Structure structure, Place place, Tuning tuning) {
    this.structure = structure;
    this.place = place;
    this.tuning = tuning;
    double width = place.span() / structure.sampleRate();
    if (structure.kind() == Kind.AUTO) {
      span = structure.auto().filterFor(width);
      lock = null;
      return;
    }
    span =
        new SpanFilter(
            width,
            structure.preDifferences() > 0 ? 1 : RATE_IN_SPANS * width * structure.exponent(),
            mayReduce());
    lock = planLock();
  }

  public Structure structure() {
    return structure;
  }

  public Place place() {
    return place;
  }

  public Tuning tuning() {
    return tuning;
  }

  /** Input samples for each of those that the estimator filters. */
  public double samplesPerStep() {
    return (double) span.decimation() * lock.reduction().factor();
  }

  /** Whether a carrier is tracked behind a reducer. */
  public boolean reduces() {
    return lock != null && lock.reduction().factor() > 1;
  }

  /** The filter that the engine runs, in its own samples. */
  public FilterDesign estimator() {
    return lock.estimator();
  }

  /** Whether the engine's outputs share one delay, by taking central differences. */
  public boolean isCentred() {
    return structure.kind() == Kind.CARRIER
        || structure.kind() == Kind.FSK
        || span.decimation() > 1;
  }

  /** Returns the noise that reaches the outputs of a filter that runs at the estimator's rate. */
  public NoiseGain noiseGain(FilterDesign design, boolean centred) {
    return new NoiseGain(design, span, lock.reduction(), centred);
  }

  /** Returns whether the filters keep a real signal's image out by themselves. */
  public boolean rejectsImage() {
    if (structure.kind() == Kind.AUTO) {
      return false;
    }
    if (span.filters()) {
      double edge = SpanFilter.STOP_EDGE * place.span();
      return place.center() > edge && place.center() + edge < structure.sampleRate() / 2;
    }
    return lock.reduction().factor() > 1
        && structure.exponent() == 1
        && tuning.filter().timescale() >= LEAST_REAL_TIMESCALE;
  }

  /** Throws a {@link SettingException} if the search for a carrier would be too long. */
  void checkSearch() {
    if (structure.kind() == Kind.CARRIER
        && tuning.filter().timescale() / span.decimation() > LONGEST_SEARCH) {
      double bandwidth = structure.sampleRate() / tuning.filter().timescale();
      throw new SettingException(
          "At a bandwidth of "
              + Quantity.format(bandwidth)
              + " Hz, a search of so wide a band would be too long."
              + " Say where the carrier is, with center and a span of at most "
              + Quantity.format(widestSpan(LONGEST_SEARCH))
              + " Hz.");
    }
  }

  /** Whether the engine follows a carrier, whose track a retune or a new center can keep. */
  boolean followsCarrier() {
    return structure.kind() == Kind.CARRIER || structure.kind() == Kind.AUTO;
  }

  SpanFilter span() {
    return span;
  }

  LockPlan lock() {
    return lock;
  }

  /** The delay of the span's filter and of the way back up from it, in input samples. */
  double spanDelay() {
    return span.delay() + wayUp();
  }

  private double wayUp() {
    return span.decimation() > 1 ? Interpolator.delay(span.decimation()) : 0;
  }

  /** A span whose samples make a timescale of at most so many. Its rate is under four spans. */
  private double widestSpan(double timescale) {
    return timescale
        * structure.sampleRate()
        / tuning.filter().timescale()
        / (2 * RATE_IN_SPANS * structure.exponent());
  }

  /** The paper's tracker is exactly the paper's, and some designs cannot make up for a delay. */
  private boolean mayReduce() {
    return structure.kind() == Kind.CARRIER && ReducedDesign.isPossible(tuning.filter());
  }

  private LockPlan planLock() {
    int exponent = structure.exponent();
    double rate = structure.sampleRate() / span.decimation();
    double maxFrequency =
        place.span() == 0 ? 0.5 : Math.min(0.5, exponent * place.span() / 2 / rate);
    boolean bounded = maxFrequency < 0.5;
    FilterSpec spec = spanFilterSpec();
    if (spec.timescale() > FilterSpec.MAX_TIMESCALE && !mayReduce()) {
      throw new SettingException(
          "With these settings the timescale is at most 1e6 samples. Use method=auto for a carrier, with a degree from 1 to 4,"
              + " or give center and a span of at most "
              + Quantity.format(widestSpan(FilterSpec.MAX_TIMESCALE))
              + " Hz.");
    }
    ReducedDesign design =
        mayReduce()
            ? ReducedDesign.of(spec, (span.nominalDelay() - span.delay()) / span.decimation())
            : new ReducedDesign(FilterDesign.of(spec), Reduction.NONE);
    return new LockPlan(
        design.estimator(),
        isCentred(),
        structure.preDifferences(),
        tuning.unwrapsWithEstimator(),
        new SearchRange(
            searchesPositive() ? Math.min(maxFrequency, positiveHalf()) : maxFrequency,
            exponent * tuning.maxRate() / rate / rate,
            span.oversampling()),
        bounded ? 1 : exponent,
        bounded,
        tuning.beyondNyquist(),
        tuning.avoidsDc(),
        design.reduction());
  }

  /** Whether the search must keep to positive frequencies, since nothing else shuts images out. */
  boolean searchesPositive() {
    return structure.real() && !span.filters();
  }

  /**
   * Half the positive band, less ten bandwidths, which keep a constant offset out of the search.
   */
  private double positiveHalf() {
    return 0.25 - 10 / tuning.filter().timescale();
  }

  /** Returns the user's filter in the span's samples. */
  private FilterSpec spanFilterSpec() {
    FilterSpec spec = tuning.filter();
    double timescale = Math.max(FilterSpec.MIN_TIMESCALE, spec.timescale() / span.decimation());
    spec = spec.withTimescale(spec.basis() == Basis.FIR ? Math.rint(timescale) : timescale);
    if (spec.delayChoice() != FilterSpec.DelayChoice.GIVEN) {
      return spec;
    }
    // A delay that the user gave is the whole delay. The paper's differences come on top.
    return spec.withDelay(
        (spec.delay() - span.nominalDelay() - wayUp()) / span.decimation() - (isCentred() ? 1 : 0));
  }
}
