package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.find.AliasPicker;
import org.phasetrack.core.internal.find.Search;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** Searches for a carrier, and chooses among the aliases that an exponent leaves. */
public final class Acquisition implements Sighting {
  private final Search search;
  private final AliasPicker aliases;
  private final int band;
  private double center;

  /**
   * Plans a search of the samples before any reduction.
   *
   * @param densestNoise the greatest noise density worth finding, over a carrier's power, after it
   */
  public Acquisition(LockPlan plan, double densestNoise) {
    int factor = plan.reduction().factor();
    search =
        new Search(
            plan.timescale() * factor,
            plan.estimator().spec().carrierDegree(),
            plan.range(),
            densestNoise * factor);
    aliases = new AliasPicker(plan.band(), plan.timescale() * factor);
    band = plan.band();
  }

  /** Sets the middle of the band, and that of the range to search, in cycles per sample. */
  public void setCenter(double ofBand, double ofRange) {
    center = ofBand;
    search.setCenter(ofRange);
  }

  /** Starts a new search. */
  public void clear() {
    search.clear();
    aliases.clear();
  }

  /** The samples until the next verdict. */
  public int remaining() {
    return search.remaining();
  }

  /** Adds at most {@link #remaining} samples, and returns whether a carrier has been found. */
  public boolean add(Planar samples, Planar unraised, int from, int count) {
    aliases.add(unraised, from, count);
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
