package org.phasetrack.core;

import java.util.List;
import org.phasetrack.core.internal.design.ComplexValue;
import org.phasetrack.core.internal.design.FilterDesign;

/**
 * The low-pass filter that follows polynomials up to a degree without bias and lets the least noise
 * through (sections 3 and 4 of H. L. Kennedy, arXiv:2311.07089). Time is in samples throughout.
 *
 * <p>Immutable, and so safe to share between threads; each array is a copy. Delays and gains agree
 * with 80-digit arithmetic to nine digits, up to the longest timescale.
 */
public final class Design {
  private final FilterDesign design;

  private Design(FilterDesign design) {
    this.design = design;
  }

  /**
   * Designs the estimator that the settings describe.
   *
   * @throws SettingException if no filter meets them
   */
  public static Design of(Settings settings) {
    return new Design(FilterDesign.of(settings.filter()));
  }

  /**
   * Finds the timescale at which a filter has a given {@link #noiseGain}, as for the paper's Table
   * 5. The settings' own timescale is ignored. An FIR filter gets the fewest taps that are at least
   * as quiet.
   *
   * @throws SettingException if no timescale gives that gain, with the range of gains that can be
   *     had
   */
  public static double timescaleFor(Settings settings, int differences, double gain) {
    return FilterDesign.timescaleFor(settings.filter(), differences, gain);
  }

  /** Returns the filter that predicts the next input: at degree 0, this one. */
  public Design predictor() {
    FilterDesign predictor = design.predictor();
    return predictor.equals(design) ? this : new Design(predictor);
  }

  /** Returns M: the sample rate over the bandwidth. */
  public double timescale() {
    return design.timescale();
  }

  /** Returns q: output n estimates the input at n - q. */
  public double delay() {
    return design.delay();
  }

  /**
   * Returns each delay at which the noise gain is stationary (4.15), in rising order. At degree 0
   * there is only the filter's own delay.
   */
  public double[] delayCandidates() {
    return design.delayCandidates();
  }

  /** Returns output over input variance for white noise that is also differenced (3.19). */
  public double noiseGain(int differences) {
    return design.noiseGain(differences);
  }

  /** Returns the start of the impulse response h. */
  public double[] impulseResponse(int length) {
    return design.impulseResponse(length);
  }

  /** Returns the complex gain at a frequency in cycles per sample. */
  public Complex frequencyResponse(double frequency) {
    return complex(design.frequencyResponse(frequency));
  }

  /** Returns the poles in z; none for an FIR filter. */
  public List<Complex> poles() {
    return design.poles().stream().map(Design::complex).toList();
  }

  /**
   * Returns b of the difference equation 5.4: for an FIR filter, its taps. With {@link
   * #denominator} it loses accuracy fast as the timescale grows, which {@link #stateSpace} does
   * not.
   */
  public double[] numerator() {
    return design.numerator();
  }

  /** Returns a of the difference equation 5.4, starting with 1. */
  public double[] denominator() {
    return design.denominator();
  }

  /** Returns the filter as a recursion that is accurate at any timescale. */
  public StateSpace stateSpace() {
    return new StateSpace(design.stateSpace());
  }

  private static Complex complex(ComplexValue z) {
    return new Complex(z.re(), z.im());
  }
}
