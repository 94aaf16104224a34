package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.find.AliasPicker;
import org.phasetrack.core.internal.find.Search;
import org.phasetrack.core.internal.find.SearchRange;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** Searches for a carrier, and chooses among the aliases that an exponent leaves. */
final class Acquisition implements Sighting {
  private final Search search;
  private final AliasPicker aliases;
  private final int band;

  /** How far a carrier may sweep in a timescale, by which the middle of its spectrum is late. */
  private final double sweep;

  private double center;

  /**
   * Plans a search of the samples before any reduction.
   *
   * @param densestNoise the greatest noise density worth finding, over a carrier's power, after it
   * @param stretch how many times the usual length its windows are, for sweeps that much slower
   */
  Acquisition(LockPlan plan, double densestNoise, int stretch) {
    int factor = plan.reduction().factor();
    double timescale = plan.timescale() * factor * stretch;
    SearchRange range = plan.range();
    double maxRate = range.maxRate() / (stretch * stretch);
    search =
        new Search(
            timescale,
            plan.estimator().spec().carrierDegree(),
            new SearchRange(range.maxFrequency(), maxRate, range.oversampling()),
            densestNoise * factor);
    aliases = new AliasPicker(plan.band(), timescale);
    band = plan.band();
    sweep = maxRate * timescale;
  }

  /** Sets the middle of the band, and that of the range to search, in cycles per sample. */
  void setCenter(double ofBand, double ofRange) {
    center = ofBand;
    search.setCenter(ofRange);
  }

  /** Starts a new search. */
  void clear() {
    search.clear();
    aliases.clear();
  }

  /** Has a still line at a frequency left out of the search, unless that is NaN. */
  void ignore(double frequency) {
    search.ignore(frequency);
  }

  /** The samples until the next verdict. */
  int remaining() {
    return search.remaining();
  }

  /** Adds at most {@link #remaining} samples, and returns whether a carrier has been found. */
  boolean add(Planar samples, Planar unraised, int from, int count) {
    int head = Math.min(count, search.untilFull());
    aliases.add(unraised, from, head);
    // The symbols' own lines can outdo the carrier's only above an exponent of 2.
    if (band > 2 && head > 0 && head == search.untilFull()) {
      search.keepNear(aliases.middle(), aliases.greatestOffset() + sweep);
    }
    aliases.add(unraised, from + head, count - head);
    return search.add(samples, from, count);
  }

  @Override
  public Polynomial carrier(Polynomial into) {
    search.carrier(into).c1 = aliases.pick(into.c1);
    into.c1 -= band * Turns.nearest((into.c1 - center) / band);
    return into;
  }

  @Override
  public double amplitude() {
    return search.amplitude();
  }

  @Override
  public double noise() {
    return search.noise();
  }

  @Override
  public double density() {
    return search.density();
  }
}
