package org.phasetrack.core.internal.filter;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * The unbroken past of a track, thinned with age, from which a narrower filter can start.
 *
 * <p>A wide filter's own frequency and rate are far too noisy to extrapolate over a narrow one's
 * timescale: it would lose lock. Each level keeps a few points, twice as far apart as the last's.
 */
final class TrendHistory {
  /**
   * The last level's points are 2^19 times as far apart as the first's, so its 32 span over 1e7 of
   * the first's steps. That is more than two of the longest timescale.
   */
  private static final int LEVELS = 20;

  /**
   * The finest level that spans a fit then has about 16 to 32 points in it, for 5 terms at most.
   */
  private static final int POINTS = 32;

  /**
   * A filter up to this many times narrower starts from the old one's own state. It is a cautious
   * choice: ControlTest.bandwidthChangeKeepsLockAndPhase passes at 3, and fails at 100.
   */
  private static final double SAFE_NARROWING = 1.3;

  private final double timescale;
  private final double[] times = new double[LEVELS * POINTS];
  private final long[] wholes = new long[LEVELS * POINTS];
  private final double[] parts = new double[LEVELS * POINTS];
  private long recorded;
  private long age;
  private long due;

  TrendHistory(double timescale) {
    this.timescale = timescale;
  }

  double timescale() {
    return timescale;
  }

  /** Returns whether a filter of another timescale needs this past to start from. */
  boolean isNeededFor(double newTimescale) {
    return newTimescale > SAFE_NARROWING * timescale;
  }

  /** Returns this past in other samples: the new instant t is the old {@code shift + t * ratio}. */
  TrendHistory rescaled(double shift, double ratio) {
    TrendHistory copy = new TrendHistory(timescale / ratio);
    copy.takeOver(this);
    copy.age = Math.max(0, (long) (((double) age + shift) / ratio));
    copy.due = (long) (((double) due + shift) / ratio);
    for (int slot = 0; slot < times.length; slot++) {
      copy.times[slot] = (double) copy.age + (times[slot] - (double) age - shift) / ratio;
    }
    return copy;
  }

  TrendHistory copy() {
    TrendHistory copy = new TrendHistory(timescale);
    copy.takeOver(this);
    copy.due = due;
    return copy;
  }

  /** The samples since the track was last broken. */
  long age() {
    return age;
  }

  void clear() {
    recorded = 0;
    age = 0;
    due = 0;
  }

  /** Lets time pass with nothing measured. */
  void skip(int elapsed) {
    age += elapsed;
  }

  void record(int elapsed, long whole, double part) {
    age += elapsed;
    if (age < due) {
      return;
    }
    // Short timescales are recorded less often, to keep the cost for each sample low. These
    // intervals are choices that no test calibrates.
    due = age + (long) (timescale < 256 ? 2 * timescale : timescale / 4);
    for (int level = 0; level < LEVELS && (recorded & ((1L << level) - 1)) == 0; level++) {
      int slot = level * POINTS + (int) ((recorded >> level) % POINTS);
      times[slot] = (double) age;
      wholes[slot] = whole;
      parts[slot] = part;
    }
    recorded++;
  }

  void takeOver(TrendHistory old) {
    System.arraycopy(old.times, 0, times, 0, times.length);
    System.arraycopy(old.wholes, 0, wholes, 0, wholes.length);
    System.arraycopy(old.parts, 0, parts, 0, parts.length);
    recorded = old.recorded;
    age = old.age;
    due = Math.min(old.due, age + (long) timescale);
  }

  /** Replaces a reference by a fit to the last two timescales; by a line, if there is under one. */
  void refit(Polynomial reference, long turns, int degree) {
    double window = Math.min(2 * timescale, (double) age);
    int terms = 1 + (2 * window < timescale ? Math.min(1, degree) : degree);
    int level = 0;
    while (level < LEVELS - 1 && kept(level) == POINTS && (double) age - oldest(level) < window) {
      level++;
    }
    reference.truncate(1);
    DMatrixRMaj powers = new DMatrixRMaj(POINTS + 1, terms);
    DMatrixRMaj values = new DMatrixRMaj(POINTS + 1, 1);
    powers.set(POINTS, 0, 1); // The present, where the reference is right.
    int used = 1;
    for (int point = 0; point < kept(level); point++) {
      int slot = level * POINTS + point;
      double t = times[slot] - (double) age;
      if (t < 0 && -t <= window) {
        values.set(point, (wholes[slot] - turns) + parts[slot] - reference.at(t));
        for (int k = 0; k < terms; k++) {
          powers.set(point, k, Math.pow(t / window, k));
        }
        used++;
      }
    }
    DMatrixRMaj fit = new DMatrixRMaj(terms, 1);
    if (used >= terms && CommonOps_DDRM.solve(powers, values, fit)) {
      double[] c = new double[Polynomial.TERMS];
      System.arraycopy(fit.data, 0, c, 0, terms);
      reference.add(
          new Polynomial().set(c[0], c[1], c[2], c[3], c[4]).stretch(1 / (window + 1e-9)));
    }
  }

  private long written(int level) {
    return recorded == 0 ? 0 : ((recorded - 1) >> level) + 1;
  }

  private int kept(int level) {
    return (int) Math.min(POINTS, written(level));
  }

  private double oldest(int level) {
    return times[level * POINTS + (int) (written(level) % POINTS)];
  }
}
