package org.phasetrack.cli.stability;

import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/** Where the tracker's filter, or the receiver's noise, hides the oscillator. */
final class Limits {
  static final String FILTER = "filter";
  static final String NOISE = "noise";

  /** A filter takes about 0.3 / (bandwidth x tau) of white FM's variance, which here is 6%. */
  static final double LEAST_TIMESCALES = 5;

  /** The filters are flat to about this share of their bandwidth. */
  private static final double FLAT = 0.5;

  /** Noise that is this share of a variance raises the deviation by a tenth. */
  private static final double SHARE = 0.17;

  /** The density of the phase that the receiver's noise gives, in square seconds per hertz. */
  private final double density;

  private final double bandwidth;
  private final double nyquist;

  Limits(Subject subject, List<PhaseNoise.Band> spectrum) {
    density = Math.pow(10, -subject.cn0() / 10) / Math.pow(Turns.RADIANS * subject.nominal(), 2);
    bandwidth = Double.isNaN(subject.bandwidth()) ? cutoff(spectrum, density) : subject.bandwidth();
    nyquist = 0.5 / subject.phases().interval();
  }

  /** Returns the filter's bandwidth in Hz, or NaN. */
  double bandwidth() {
    return bandwidth;
  }

  /**
   * Returns the density that the receiver's noise gives, with any that is aliased; NaN if unknown.
   */
  double density() {
    return bandwidth > nyquist ? density * bandwidth / nyquist : density;
  }

  /** Returns the Allan deviation that the receiver's noise alone gives; NaN if it is not known. */
  double floor(double tau) {
    return Math.sqrt(3 * density * (Double.isNaN(bandwidth) ? nyquist : bandwidth)) / tau;
  }

  /** Names what hides an Allan deviation; empty if nothing is known to. */
  String hiding(double tau, double deviation) {
    return tau * bandwidth < LEAST_TIMESCALES * (1 - 1e-6)
        ? FILTER
        : Math.pow(floor(tau) / deviation, 2) > SHARE ? NOISE : "";
  }

  /** Names what hides a band of the spectrum. */
  String hiding(PhaseNoise.Band band) {
    return band.hertz() > FLAT * bandwidth
        ? FILTER
        : density() / band.density() > SHARE ? NOISE : "";
  }

  /**
   * Returns how many times wider the filter could be before white FM, at the level of the last
   * octave that it passes, would meet the receiver's noise. It is NaN if that cannot be told.
   */
  double room(List<PhaseNoise.Band> spectrum) {
    return spectrum.stream()
        .filter(band -> band.hertz() > FLAT * bandwidth / 2 && band.hertz() <= FLAT * bandwidth)
        .mapToDouble(band -> band.hertz() / bandwidth * Math.sqrt(band.density() / density))
        .average()
        .orElse(Double.NaN);
  }

  /** Only a filter can take a spectrum to half of the receiver's noise, and keep it there. */
  private static double cutoff(List<PhaseNoise.Band> spectrum, double density) {
    double hertz = Double.NaN;
    for (int i = spectrum.size() - 1; i >= 0 && spectrum.get(i).density() < density / 2; i--) {
      hertz = spectrum.get(i).hertz();
    }
    return hertz;
  }
}
