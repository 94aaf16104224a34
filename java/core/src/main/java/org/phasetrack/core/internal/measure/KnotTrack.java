package org.phasetrack.core.internal.measure;

import java.util.List;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.output.Interpolator;

/** A whole track as knots, which can be read at any time. It is immutable. */
public final class KnotTrack {
  private final List<Knot> knots;

  /** For each knot, how often the track has locked again after a slip. */
  private final int[] segments;

  /** Takes knots in order of time, of which the first is present and the last absent. */
  KnotTrack(List<Knot> knots) {
    this.knots = List.copyOf(knots);
    segments = new int[knots.size()];
    int segment = -1;
    boolean lost = true;
    for (int i = 0; i < segments.length; i++) {
      lost |= knots.get(i).slipped();
      if (lost && knots.get(i).locked()) {
        segment++;
        lost = false;
      }
      segments[i] = Math.max(0, segment);
    }
  }

  public List<Knot> knots() {
    return knots;
  }

  /** From the first sample at which it is present to the last. */
  public Interval extent() {
    return new Interval(knots.get(0).time(), knots.get(knots.size() - 2).time());
  }

  public int segment(double time) {
    return segments[before(time)];
  }

  /** Reads it at a time. Where it is not present, it runs on from the nearest earlier knot. */
  public Knot at(double time) {
    int index = before(time);
    Knot first = knots.get(knots.get(index).present() ? index : index - 1);
    Knot second = knots.get(Math.min(index + 1, knots.size() - 1));
    double since = time - first.time();
    double length = second.time() - first.time();
    boolean joined = since >= 0 && knots.get(index).present() && second.present();
    double phase = first.phase() + since * first.frequency();
    double frequency = first.frequency();
    double rate = 0;
    if (joined) {
      double last =
          second.slipped()
              ? first.phase() + length * (first.frequency() + second.frequency()) / 2
              : (double) (second.turns() - first.turns()) + second.phase();
      double u = since / length;
      phase = cubic(first.phase(), first.frequency(), last, second.frequency(), length).at(u);
      frequency =
          cubic(first.frequency(), first.rate(), second.frequency(), second.rate(), length).at(u);
      rate = first.rate() + (second.rate() - first.rate()) * u;
    }
    double whole = Turns.nearest(phase);
    return new Knot(
        time,
        first.turns() + (long) whole,
        phase - whole,
        frequency,
        rate,
        joined ? first.error() + (second.error() - first.error()) * since / length : first.error(),
        first.density(),
        first.bandwidth(),
        joined || since == 0,
        joined && first.locked() && !second.slipped(),
        false);
  }

  /** Returns the track in other units, as {@link Knot#rescaled} does. */
  KnotTrack rescaled(double origin, double ratio, int exponent) {
    return new KnotTrack(knots.stream().map(k -> k.rescaled(origin, ratio, exponent)).toList());
  }

  /**
   * Returns how far a frequency lies outside the band that the track sweeps between two times. The
   * sidebands of FM reach about a third beyond that.
   */
  double distance(double frequency, Interval times) {
    double middle = at(times.middle()).frequency();
    double low = middle;
    double high = middle;
    int first = before(times.start()) + 1;
    int last = before(times.end());
    // So many knots show the range well enough.
    for (int i = first; i <= last; i += 1 + (last - first) / 64) {
      Knot knot = knots.get(i);
      low = knot.present() ? Math.min(low, knot.frequency()) : low;
      high = knot.present() ? Math.max(high, knot.frequency()) : high;
    }
    return Math.max(0, Math.abs(Turns.wrap(frequency - (low + high) / 2)) - (high - low) * 2 / 3);
  }

  private static Polynomial cubic(double y0, double d0, double y1, double d1, double length) {
    return Interpolator.hermite(new Polynomial(), y0, d0 * length, y1, d1 * length);
  }

  /** Returns the last knot at or before a time, or else the first. */
  private int before(double time) {
    int low = 0;
    for (int high = knots.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (knots.get(middle).time() <= time) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
