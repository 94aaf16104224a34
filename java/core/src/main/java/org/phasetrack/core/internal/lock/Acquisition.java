package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.find.AliasPicker;
import org.phasetrack.core.internal.find.Search;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/** Searches for a carrier, and chooses among the aliases that an exponent leaves. */
final class Acquisition {
  private final Search search;
  private final AliasPicker aliases;

  /** {@code densestNoise} is the greatest noise density, over a carrier's power, worth finding. */
  Acquisition(LockPlan plan, double densestNoise) {
    search =
        new Search(
            plan.timescale(), plan.estimator().spec().carrierDegree(), plan.range(), densestNoise);
    aliases = new AliasPicker(plan.band(), plan.timescale());
  }

  /** Starts a new search. */
  void clear() {
    search.clear();
    aliases.clear();
  }

  /** The samples until the next verdict. */
  int remaining() {
    return search.remaining();
  }

  /** Adds at most {@link #remaining} samples, and returns whether a carrier has been found. */
  boolean add(Planar samples, Planar unraised, int from, int count) {
    aliases.add(unraised, from, count);
    return search.add(samples, from, count);
  }

  /** Copies out the carrier's phase in turns, from the next sample. */
  Polynomial carrier(Polynomial into) {
    search.carrier(into).c1 = aliases.pick(into.c1);
    return into;
  }

  double amplitude() {
    return search.amplitude();
  }

  double noise() {
    return search.noise();
  }

  double density() {
    return search.density();
  }
}
