package org.phasetrack.core.internal.design;

import java.util.List;
import org.phasetrack.core.Basis;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.FilterSpec.DelayChoice;
import org.phasetrack.core.internal.text.Quantity;

/**
 * A designed filter, in samples. Immutable. The public {@code Design} is its face, and documents
 * the methods that they share.
 */
public final class FilterDesign {
  /** Gains this close count as equal, as those of mirrored stationary points are. */
  private static final double TIE = 1e-6;

  private final FilterSpec spec;
  private final FilterFamily family;
  private final double[] candidates;
  private final double delay;
  private final double[] weights;

  private FilterDesign(FilterSpec spec, FilterFamily family, double[] candidates) {
    this.spec = spec;
    this.family = family;
    this.candidates = candidates;
    delay = chooseDelay();
    weights = family.curve().weights(delay);
  }

  /** Throws a {@link SettingException} if no filter meets the specification. */
  public static FilterDesign of(FilterSpec spec) {
    if (spec.timescale() > FilterSpec.MAX_TIMESCALE) {
      throw new SettingException(
          "timescale is "
              + Quantity.format(spec.timescale())
              + " samples, but a filter by itself takes at most 1e6."
              + " Lower the sample rate first, by decimating. The tracker does that for itself.");
    }
    checkFreedom(spec);
    boolean fir = spec.basis() == Basis.FIR;
    FilterFamily family = fir ? new FirFamily(spec) : new IirFamily(spec);
    double[] candidates =
        spec.degree() == 0
            ? new double[] {family.moment(family.curve().weights(0), 1)}
            : family.curve().stationaryDelays();
    for (int i = 0; fir && i < candidates.length; i++) {
      if (Math.abs(candidates[i] / middleTap(spec) - 1) < 1e-9) {
        candidates[i] = middleTap(spec);
      }
    }
    return new FilterDesign(spec, family, candidates);
  }

  public static double timescaleFor(FilterSpec spec, int differences, double gain) {
    boolean fir = spec.basis() == Basis.FIR;
    double low = Math.max(FilterSpec.MIN_TIMESCALE, fir ? constraints(spec) : 0);
    if (spec.delayChoice() == DelayChoice.GIVEN) {
      low = Math.max(low, Math.ceil(Math.abs(spec.delay()) / FilterSpec.MAX_DELAY_TIMESCALES));
    }
    double high = fir ? FilterSpec.MAX_TAPS : FilterSpec.MAX_TIMESCALE;
    double most = of(spec.withTimescale(low)).noiseGain(differences);
    double least = of(spec.withTimescale(high)).noiseGain(differences);
    if (!(gain >= least && gain <= most)) {
      throw new SettingException(
          String.format(
              "noise_gain is %s, but must be from %s to %s for this filter.",
              Quantity.format(gain), Quantity.format(least), Quantity.format(most)));
    }
    while (high - low > (fir ? 1 : 1e-12 * low)) {
      double middle = fir ? Math.ceil(Math.sqrt(low * high) - 0.5) : Math.sqrt(low * high);
      if (of(spec.withTimescale(middle)).noiseGain(differences) > gain * (1 + 1e-12)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return gain == most ? low : high;
  }

  private static int constraints(FilterSpec spec) {
    return spec.degree() + (spec.nyquist() == Nyquist.FREE ? 1 : 2);
  }

  private static void checkFreedom(FilterSpec spec) {
    boolean fir = spec.basis() == Basis.FIR;
    int size = spec.size();
    boolean free = spec.nyquist() == Nyquist.FREE;
    int needed = constraints(spec);
    if (size < needed) {
      int highest = spec.degree() - (needed - size);
      throw new SettingException(
          String.format(
              "degree %s%s needs %s from %s to %s, not %s: each constraint uses one %s. Raise it,"
                  + " or %s.",
              spec.degree(),
              free ? "" : " with a nyquist constraint",
              fir ? "timescale" : "poles",
              needed,
              fir ? FilterSpec.MAX_TAPS : 10,
              size,
              fir ? "tap" : "pole",
              highest < 0 ? "set nyquist=free" : "use a degree from 0 to " + highest));
    }
  }

  private static double middleTap(FilterSpec spec) {
    return (spec.timescale() - 1) / 2;
  }

  private double chooseDelay() {
    if (spec.degree() == 0) {
      if (spec.delayChoice() == DelayChoice.GIVEN) {
        throw new SettingException(
            "delay cannot be set at degree 0, where the filter fixes it at "
                + Quantity.format(candidates[0])
                + " samples. Leave it out, or use a degree from 1 to 4.");
      }
      return candidates[0];
    }
    if (spec.delayChoice() == DelayChoice.GIVEN) {
      if (!Double.isFinite(spec.delay())) {
        throw new SettingException("delay must be a finite number of samples.");
      }
      return spec.delay();
    }
    if (spec.delayChoice() == DelayChoice.OPTIMAL) {
      return spec.basis() == Basis.FIR ? middleTap(spec) : candidates[candidates.length / 2];
    }
    double best = candidates[0];
    for (int i = 1; spec.delayChoice() == DelayChoice.QUIETEST && i < candidates.length; i++) {
      if (family.curve().gain(candidates[i]) < family.curve().gain(best) * (1 - TIE)) {
        best = candidates[i];
      }
    }
    return best;
  }

  /**
   * Returns the best filter of this kind for another delay. This is cheap.
   *
   * @throws SettingException at degree 0, which leaves no choice of delay
   */
  public FilterDesign withDelay(double samples) {
    return new FilterDesign(spec.withDelay(samples), family, candidates);
  }

  public FilterDesign predictor() {
    return spec.degree() == 0 ? this : withDelay(-1);
  }

  public FilterSpec spec() {
    return spec;
  }

  public double timescale() {
    return spec.timescale();
  }

  public double delay() {
    return delay;
  }

  public double[] delayCandidates() {
    return candidates.clone();
  }

  public double noiseGain(int differences) {
    requireWithin("differences", differences, 16);
    return family.noiseGain(weights, differences);
  }

  /** Returns the sum of m^k h[m], for k from 0 to 8. Up to the degree it is exactly delay^k. */
  public double moment(int k) {
    requireWithin("k", k, 8);
    return k <= Math.max(1, spec.degree()) ? Math.pow(delay, k) : family.moment(weights, k);
  }

  public double[] impulseResponse(int length) {
    requireWithin("length", length, Integer.MAX_VALUE);
    return family.impulseResponse(weights, length);
  }

  public ComplexValue frequencyResponse(double frequency) {
    return family.response(weights, 2 * Math.PI * frequency);
  }

  public List<ComplexValue> poles() {
    return List.of(family.poles());
  }

  public double[] numerator() {
    return family.numerator(weights);
  }

  public double[] denominator() {
    ComplexValue[] slopes = family.poles();
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = slopes[k].times(-1);
    }
    return Polynomials.ofFactors(slopes);
  }

  public Recursion stateSpace() {
    return family.stateSpace(weights);
  }

  private static void requireWithin(String name, int value, int most) {
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(name + " must be from 0 to " + most + ", not " + value);
    }
  }
}
