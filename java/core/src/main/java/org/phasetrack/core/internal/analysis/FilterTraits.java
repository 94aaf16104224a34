package org.phasetrack.core.internal.analysis;

import org.phasetrack.core.Complex;
import org.phasetrack.core.Design;

/**
 * The figures by which filters are compared. Frequencies are in cycles per sample.
 *
 * @param halfPowerBandwidth where the gain first falls by 3 dB; 0.5 if it never does
 * @param noiseBandwidth one-sided
 * @param settlingTime samples until the response to a step stays within 1% of it
 * @param phaseDeviation the most that the phase differs from a pure delay's, in radians, over the
 *     {@link #PASSBAND}
 */
public record FilterTraits(
    double halfPowerBandwidth, double noiseBandwidth, int settlingTime, double phaseDeviation) {
  /** The paper's passband, as a fraction of the bandwidth setting. */
  public static final double PASSBAND = 0.95;

  private static final int PASSBAND_POINTS = 100;

  /** Measures a design. */
  public static FilterTraits of(Design design) {
    double deviation = 0;
    for (int i = 1; i <= PASSBAND_POINTS; i++) {
      double frequency = PASSBAND * i / PASSBAND_POINTS / design.timescale();
      deviation = Math.max(deviation, Math.abs(phaseDeviation(design, frequency)));
    }
    return new FilterTraits(
        halfPower(design), design.noiseGain(0) / 2, StepResponse.settling(design, 0.01), deviation);
  }

  /** Returns the phase less that of the design's delay alone, from -pi to pi. */
  public static double phaseDeviation(Design design, double frequency) {
    double phase = design.frequencyResponse(frequency).arg();
    return Math.IEEEremainder(phase + 2 * Math.PI * frequency * design.delay(), 2 * Math.PI);
  }

  private static double power(Design design, double frequency) {
    Complex gain = design.frequencyResponse(frequency);
    return gain.re() * gain.re() + gain.im() * gain.im();
  }

  private static double halfPower(Design design) {
    double low = 0;
    double high = 0.05 / design.timescale();
    while (high < 0.5 && power(design, high) > 0.5) {
      low = high;
      high = Math.min(0.5, 1.03 * high);
    }
    for (int step = 0; step < 50; step++) {
      double middle = (low + high) / 2;
      if (power(design, middle) > 0.5) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
