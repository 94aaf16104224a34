package org.phasetrack.core.internal.pipeline;

import org.phasetrack.core.internal.design.ComplexValue;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.SpectrumGrid;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.reduce.Reduction;
import org.phasetrack.core.internal.reduce.SpanFilter;

/**
 * The variance of a tracker's output over that of white noise in its input's angle, through all
 * that lies between them: the span's filter, the design at the engine's rate, the differences, and
 * the curves that lead back to the input's rate. The carrier is taken to be at the center.
 */
public final class NoiseGain {
  /**
   * The grid follows ripple up to this many taps, which covers the edge of the span's filter. It
   * only samples the sidelobes of a longer FIR filter, which is why just a ratio is taken from it.
   */
  private static final int RESOLVED_LAGS = 64;

  /** The error between two knots is averaged over this many evenly spaced places. */
  private static final int PLACES = 8;

  private final FilterDesign design;
  private final boolean filters;
  private final double decimation;
  private final boolean centred;

  /** Frequencies in radians per sample of the engine. There are none without a span's filter. */
  private final double[] omega;

  /** The design's power response at each frequency, times the frequency's weight in a mean. */
  private final double[] designed;

  /** The power response of the span's filter at each frequency. */
  private final double[] passed;

  /**
   * Takes the design that the engine runs behind a front end.
   *
   * @param centred whether the frequency is a central difference, and not a backward one
   */
  NoiseGain(FilterDesign design, SpanFilter span, Reduction reduction, boolean centred) {
    this.design = design;
    filters = span.filters() || reduction.factor() > 1;
    decimation = (double) span.decimation() * reduction.factor();
    this.centred = centred;
    SpectrumGrid grid =
        filters ? new SpectrumGrid(Turns.RADIANS / design.timescale(), RESOLVED_LAGS) : null;
    omega = grid == null ? new double[0] : grid.omega;
    designed = new double[omega.length];
    passed = new double[omega.length];
    for (int i = 0; i < omega.length; i++) {
      double cycles = omega[i] / Turns.RADIANS;
      designed[i] = grid.weight[i] * design.frequencyResponse(cycles).norm();
      passed[i] =
          Math.pow(span.gain(cycles / decimation) * reduction.gain(cycles / reduction.factor()), 2);
    }
  }

  /** Returns the gain for a derivative of phase, taken per input sample. */
  public double of(int order) {
    double white = design.noiseGain(order);
    if (!filters) {
      // A central difference has the power sin^2 w, which is d - d^2 / 4 for d = (2 sin w/2)^2.
      return order == 1 && centred ? white - design.noiseGain(2) / 4 : white;
    }
    double plain = 0;
    double shaped = 0;
    for (int i = 0; i < omega.length; i++) {
      plain += designed[i] * backwardPower(order, omega[i]);
      shaped += designed[i] * passed[i] * outputPower(order, omega[i]);
    }
    // Decimating keeps one part in so many of the noise, and makes each difference as much longer.
    return white * shaped / plain / Math.pow(decimation, 2 * order + 1);
  }

  /** Returns the mean power of an output when the filtered angle is a unit tone. */
  private double outputPower(int order, double w) {
    if (!centred || order > 2) {
      return backwardPower(order, w);
    }
    ComplexValue[] derivatives = {
      ComplexValue.ONE, new ComplexValue(0, Math.sin(w)), new ComplexValue(-backwardPower(1, w), 0),
    };
    ComplexValue value = derivatives[order];
    if (decimation == 1) {
      return value.norm();
    }
    // As in Interpolator, the rate follows lines, and the phase and frequency follow cubics.
    ComplexValue back = new ComplexValue(Math.cos(w), -Math.sin(w));
    int places = (int) Math.min(PLACES, decimation);
    double sum = 0;
    for (int place = 0; place < places; place++) {
      double t = (double) place / places;
      double rise = order == 2 ? t : t * t * (3 - 2 * t);
      ComplexValue output = value.times(back.times(1 - rise).plus(rise));
      if (order < 2) {
        ComplexValue slopes = back.times(t * (1 - t) * (1 - t)).plus(t * t * (t - 1));
        ComplexValue bend = derivatives[order + 1].times(slopes);
        output = new ComplexValue(output.re() + bend.re(), output.im() + bend.im());
      }
      sum += output.norm();
    }
    return sum / places;
  }

  private static double backwardPower(int differences, double w) {
    return Math.pow(2 * Math.sin(w / 2), 2 * differences);
  }
}
