package org.phasetrack.cli.track;

import org.phasetrack.core.Settings;

/**
 * Which samples of a track are looked at, and the tracker's {@code decimation} that gives them.
 *
 * <p>A tracker reports an event at its next item. So that the summary does not depend on how far
 * apart the rows are, the items stay close together, and each row is one of them.
 *
 * @param rows the samples from one row to the next
 * @param glances the samples between the points that the summary and the plot read
 * @param decimation a divisor of the rows' stride, if any are written, and of the glances'
 */
record Sampling(long rows, long glances, int decimation) {
  /** The summary and the plot look this many times in a timescale. The track holds no more. */
  private static final int GLANCES_PER_TIMESCALE = 8;

  /** The summary gives times to a hundredth of a timescale, and events are placed more finely. */
  private static final int ITEMS_PER_TIMESCALE = 128;

  /** Unwanted items that lie closer than this cost more than an undecimated tracker's do. */
  private static final int LEAST_SPACING = 64;

  /** Plans for one row in so many samples. */
  static Sampling ofRows(Settings settings, long rows) {
    int decimation = decimation(settings, rows);
    long glances = (glances(settings) + decimation - 1) / decimation * decimation;
    return new Sampling(rows, glances, decimation);
  }

  /** Returns the most samples between points from which the whole phase can be had again. */
  static double finest(Settings settings) {
    // An automatic bandwidth may be far wider than one over its timescale, the latency.
    return settings.timescale()
        / (settings.isAutomatic() ? ITEMS_PER_TIMESCALE : GLANCES_PER_TIMESCALE);
  }

  /** Plans for a summary alone. */
  static Sampling ofSummary(Settings settings) {
    long glances = glances(settings);
    return new Sampling(Long.MAX_VALUE, glances, decimation(settings, glances));
  }

  private static long glances(Settings settings) {
    return (long) Math.ceil(settings.timescale() / GLANCES_PER_TIMESCALE);
  }

  /** Returns the largest divisor of a stride that places events finely enough, if it saves work. */
  private static int decimation(Settings settings, long stride) {
    int most = (int) (settings.timescale() / ITEMS_PER_TIMESCALE);
    if (stride <= most) {
      return (int) stride;
    }
    long best = 1;
    for (long low = 2; low <= most && low * low <= stride; low++) {
      if (stride % low == 0) {
        best = Math.max(best, stride / low <= most ? stride / low : low);
      }
    }
    return best < LEAST_SPACING ? 1 : (int) best;
  }
}
