package org.phasetrack.cli.stability;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.phasetrack.cli.common.Amounts;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.text.Quantity;

/** Everything that is worked out for one subject. */
final class Analysis {
  /** A deviation and its confidence interval. All are NaN if the data are too short for it. */
  record Estimate(double value, double low, double high, long terms) {}

  /**
   * The results at one tau.
   *
   * @param noise empty where there are too few values to tell
   * @param hidden what hides the oscillator; empty if nothing is known to
   */
  record Row(
      double tau, Map<Deviation, Estimate> estimates, Optional<PowerLaw> noise, String hidden) {}

  /** Unless the user asks, tau goes up to this share of the longest stretch. */
  private static final int LONGEST_SHARE = 4;

  /** A tau is taken as a whole number of intervals if it is within this share of one. */
  private static final double NEAR = 1e-4;

  private final Subject subject;
  private final List<PhaseNoise.Band> spectrum;
  private final Limits limits;
  private final List<Row> rows = new ArrayList<>();

  /** Takes the taus in seconds, or none for the usual ones. */
  Analysis(Subject subject, List<Double> taus) {
    this.subject = subject;
    PhaseRecord record = subject.phases();
    if (Deviation.OADEV.sum(record, 1).terms() == 0) {
      throw new SettingException(
          "There are not three phases in a row to compare. Give a longer record, or for a carrier that does not lock, --data frequency.");
    }
    spectrum = PhaseNoise.of(record);
    limits = new Limits(subject, spectrum);
    PowerLaw whitest = PowerLaw.WHITE_PM;
    for (int m :
        taus.isEmpty() ? usual(record) : taus.stream().map(tau -> factor(tau, record)).toList()) {
      Optional<PowerLaw> noise = PowerLaw.at(record, m);
      rows.add(
          row(
              m,
              noise,
              noise.map(EnumSet::of).orElse(EnumSet.range(whitest, PowerLaw.RANDOM_WALK_FM))));
      // A filter makes any noise look redder than it is.
      whitest = rows.get(rows.size() - 1).hidden.isEmpty() ? noise.orElse(whitest) : whitest;
    }
  }

  static boolean isMultiple(double tau, double interval) {
    double m = tau / interval;
    return m > 0.5 && Math.abs(m - Math.rint(m)) <= NEAR * m;
  }

  Subject subject() {
    return subject;
  }

  List<Row> rows() {
    return rows;
  }

  List<PhaseNoise.Band> spectrum() {
    return spectrum;
  }

  Limits limits() {
    return limits;
  }

  /**
   * Returns whether the spectrum is in dBc/Hz. With no nominal frequency, it is in dB of s^2/Hz.
   */
  boolean isDbc() {
    return !Double.isNaN(subject.nominal());
  }

  /** Returns a density as the spectrum shows it. One sideband has half of the phase's power. */
  double decibels(double density) {
    return 10
        * Math.log10(
            isDbc() ? density * Math.pow(Turns.RADIANS * subject.nominal(), 2) / 2 : density);
  }

  /** Where the kind of noise is not known, the interval covers every kind that it could be. */
  private Row row(int m, Optional<PowerLaw> noise, Set<PowerLaw> possible) {
    double tau = new BigDecimal(subject.phases().interval() * m, new MathContext(12)).doubleValue();
    Map<Deviation, Estimate> estimates = new EnumMap<>(Deviation.class);
    for (Deviation deviation : Deviation.values()) {
      Deviation.Sum sum = deviation.sum(subject.phases(), m);
      double value = deviation.of(sum, tau);
      double low = value;
      double high = value;
      for (PowerLaw kind : sum.terms() == 0 ? Set.<PowerLaw>of() : possible) {
        double[] factors = Confidence.factors(deviation, kind, m, sum.terms());
        low = Math.min(low, value * factors[0]);
        high = Math.max(high, value * factors[1]);
      }
      estimates.put(deviation, new Estimate(value, low, high, sum.terms()));
    }
    return new Row(tau, estimates, noise, limits.hiding(tau, estimates.get(Deviation.OADEV).value));
  }

  private static List<Integer> usual(PhaseRecord record) {
    List<Integer> factors = new ArrayList<>();
    for (long m = 1; m == 1 || m * LONGEST_SHARE <= record.longest(); m = Amounts.nextTidy(m)) {
      factors.add((int) m);
    }
    return factors;
  }

  private static int factor(double tau, PhaseRecord record) {
    if (!isMultiple(tau, record.interval())) {
      throw new SettingException(
          ("--tau has "
                  + Quantity.format(tau)
                  + " s, but the values are "
                  + Quantity.format(record.interval()))
              + " s apart. Give whole multiples of that.");
    }
    if (tau / record.interval() > PhaseRecord.MOST) {
      throw new SettingException(
          "--tau has "
              + Quantity.format(tau)
              + " s, which is longer than any record. Give seconds.");
    }
    return (int) Math.rint(tau / record.interval());
  }
}
