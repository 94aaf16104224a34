package org.phasetrack.core;

import java.util.List;
import org.phasetrack.core.FilterSpec.DelayChoice;

/**
 * The low-pass filter that follows polynomials up to a degree without bias and lets the least noise
 * through (sections 3 and 4 of H. L. Kennedy, arXiv:2311.07089). Time is in samples throughout.
 *
 * <p>Immutable, and so safe to share between threads; each array is a copy. Delays and gains agree
 * with 80-digit arithmetic to nine digits, up to the longest timescale.
 */
public final class Design {
  /** Gains this close count as equal, as those of mirrored stationary points are. */
  private static final double TIE = 1e-6;

  private final FilterSpec spec;
  private final FilterFamily family;
  private final double[] candidates;
  private final double delay;
  private final double[] weights;

  private Design(FilterSpec spec, FilterFamily family, double[] candidates) {
    this.spec = spec;
    this.family = family;
    this.candidates = candidates;
    delay = chooseDelay();
    weights = family.curve().weights(delay);
  }

  /**
   * Designs the estimator that the settings describe.
   *
   * @throws SettingException if no filter meets them
   */
  public static Design of(Settings settings) {
    return of(settings.filter());
  }

  static Design of(FilterSpec spec) {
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
    return new Design(spec, family, candidates);
  }

  /**
   * Finds the timescale at which a filter has a given {@link #noiseGain}, as for the paper's Table
   * 5. The settings' own timescale is ignored. An FIR filter gets the fewest taps that are at least
   * as quiet.
   *
   * @throws SettingException if the gain is out of reach, with the range that is not
   */
  public static double timescaleFor(Settings settings, int differences, double gain) {
    FilterSpec spec = settings.filter();
    boolean fir = spec.basis() == Basis.FIR;
    double low = Math.max(Settings.MIN_TIMESCALE, fir ? constraints(spec) : 0);
    if (spec.delayChoice() == DelayChoice.GIVEN) {
      low = Math.max(low, Math.ceil(Math.abs(spec.delay()) / Settings.MAX_DELAY_TIMESCALES));
    }
    double high = fir ? Settings.MAX_TAPS : Settings.MAX_TIMESCALE;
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
              fir ? Settings.MAX_TAPS : 10,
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
  Design withDelay(double samples) {
    return new Design(spec.withDelay(samples), family, candidates);
  }

  /** Returns the filter that predicts the next input: at degree 0, this one. */
  public Design predictor() {
    return spec.degree() == 0 ? this : withDelay(-1);
  }

  /** Returns M: the sample rate over the bandwidth. */
  public double timescale() {
    return spec.timescale();
  }

  /** Returns q: output n estimates the input at n - q. */
  public double delay() {
    return delay;
  }

  /**
   * Returns each delay at which the noise gain is stationary (4.15), in rising order. At degree 0
   * there is only the filter's own delay.
   */
  public double[] delayCandidates() {
    return candidates.clone();
  }

  /** Returns output over input variance for white noise that is also differenced (3.19). */
  public double noiseGain(int differences) {
    requireWithin("differences", differences, 16);
    return family.noiseGain(weights, differences);
  }

  /** Returns the sum of m^k h[m], for k from 0 to 8. Up to the degree it is exactly delay^k. */
  double moment(int k) {
    requireWithin("k", k, 8);
    return k <= Math.max(1, spec.degree()) ? Math.pow(delay, k) : family.moment(weights, k);
  }

  /** Returns the start of the impulse response h. */
  public double[] impulseResponse(int length) {
    requireWithin("length", length, Integer.MAX_VALUE);
    return family.impulseResponse(weights, length);
  }

  /** Returns the complex gain at a frequency in cycles per sample. */
  public Complex frequencyResponse(double frequency) {
    return family.response(weights, 2 * Math.PI * frequency);
  }

  /** Returns the poles in z; none for an FIR filter. */
  public List<Complex> poles() {
    return List.of(family.poles());
  }

  /**
   * Returns b of the difference equation 5.4: for an FIR filter, its taps. With {@link
   * #denominator} it loses accuracy fast as the timescale grows, which {@link #stateSpace} does
   * not.
   */
  public double[] numerator() {
    return family.numerator(weights);
  }

  /** Returns a of the difference equation 5.4, starting with 1. */
  public double[] denominator() {
    Complex[] slopes = family.poles();
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = slopes[k].times(-1);
    }
    return Polynomials.ofFactors(slopes);
  }

  /** Returns the filter as a recursion that is accurate at any timescale. */
  public StateSpace stateSpace() {
    return family.stateSpace(weights);
  }

  private static void requireWithin(String name, int value, int most) {
    if (value < 0 || value > most) {
      throw new IllegalArgumentException(name + " must be from 0 to " + most + ", not " + value);
    }
  }
}
