package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import java.util.List;
import org.phasetrack.core.internal.find.Trace;

/**
 * Tells a line from a hump of noise, which in short enough spectra has a peak like any line's. One
 * that is too broad to look like a line in a waterfall must be a pure tone, or must move.
 */
final class HumpCheck {
  /** What shows best in spectra this long is within a hundredth of the band, and so is narrow. */
  private static final double NARROW = 512;

  /** A hump's peaks stay within fewer bins than this, and so do those at the end of a real band. */
  private static final double WIDEST = 4;

  /** A slow drift shows in the means of so many parts of a line, each of at least so many peaks. */
  private static final int PARTS = 6;

  private static final int LEAST_PART = 24;

  /** The means of a hump's parts differ by so many of their errors once in 1000 or less. */
  private static final double DRIFTS = 8;

  /**
   * A pure tone's peaks scatter by under so many bins from a contrast of 10, and a hump's by 0.5.
   */
  private static final double PURE = 0.2;

  /** So few peaks scatter little by chance. */
  private static final int LEAST_PURE = 8;

  /**
   * A ridge wanders freely in a hump, so its moves count only if the survey saw the line in so many
   * spectra. A burst of static through a filter lasts for about a dozen.
   */
  private static final int TRACED = 48;

  private HumpCheck() {}

  static boolean isHump(Seed seed, Ridge ridge, Band band) {
    List<Trace.Point> peaks = ridge.trace().points();
    double[] bins =
        peaks.stream().mapToDouble(peak -> peak.frequency() * ridge.shownIn()).toArray();
    if (band.fromEdge(peaks.get(peaks.size() / 2).frequency()) * ridge.shownIn() < WIDEST) {
      return true;
    }
    if (ridge.shownIn() >= Math.min(NARROW, band.squareWindow())) {
      return false;
    }
    boolean traced = seed.trace().points().size() >= TRACED;
    return sweeps(ridge)
        ? !traced && !isPure(ridge)
        : !(traced && drifts(bins)) && !(isPure(ridge) && !ridge.fades());
  }

  private static boolean sweeps(Ridge ridge) {
    double[] course =
        ridge.trace().points().stream()
            .mapToDouble(peak -> ridge.course().frequency(peak.time()))
            .sorted()
            .toArray();
    int tenth = course.length / 10;
    return (course[course.length - 1 - tenth] - course[tenth]) * ridge.shownIn() > WIDEST;
  }

  private static boolean drifts(double[] bins) {
    int length = bins.length / PARTS;
    if (length < LEAST_PART) {
      return false;
    }
    double[] means = new double[PARTS];
    double squares = 0;
    for (int part = 0; part < PARTS; part++) {
      means[part] = Arrays.stream(bins, part * length, (part + 1) * length).sum() / length;
      for (int i = part * length; i < (part + 1) * length; i++) {
        squares += (bins[i] - means[part]) * (bins[i] - means[part]);
      }
    }
    Arrays.sort(means);
    // Spectra that overlap make half as many independent peaks.
    double error = Math.sqrt(squares / PARTS / length / (length / 2.0));
    return means[PARTS - 1] - means[0] > Math.max(1, DRIFTS * error);
  }

  private static boolean isPure(Ridge ridge) {
    List<Trace.Point> peaks = ridge.trace().points();
    double squares = 0;
    for (Trace.Point peak : peaks) {
      squares +=
          peak.power() * Math.pow(peak.frequency() - ridge.course().frequency(peak.time()), 2);
    }
    double scatter = Math.sqrt(squares / peaks.stream().mapToDouble(Trace.Point::power).sum());
    return peaks.size() >= LEAST_PURE && scatter * ridge.window() < PURE;
  }
}
