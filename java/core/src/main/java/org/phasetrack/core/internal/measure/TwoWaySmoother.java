package org.phasetrack.core.internal.measure;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Smooths readings into a frequency with no delay, by the paper's FIR designs.
 *
 * <p>Such a filter (3.16) is the least-squares polynomial under a taper, and its delay only says
 * where the polynomial is read. Here it is read in the middle, or towards the edge at the ends of a
 * line. Each reading's own weight multiplies the taper, so a fade counts for little, and a window
 * is longer where the readings are poorer. Neighbouring windows are blended.
 */
final class TwoWaySmoother {

  /**
   * A parabola in frequency. In a window's middle it follows a cubic too, and at an end is quieter.
   */
  private static final int TERMS = 3;

  /** The shortest window holds so many typical readings, which is about three for each term. */
  private static final double SHORTEST = 9;

  /** Each length that is tried is so many times the last, which loses under 2% in the error. */
  private static final double GROWTH = 1.4;

  /** The windows that overlap each reading. */
  private static final int OVERLAP = 8;

  /**
   * The variance with the lag, over that without, by the order of the readings. The best length for
   * phase is too long for its slope. Both were measured on simulated lines that wander at random.
   */
  private static final double[] WITH_LAG = {1.3, 3};

  /** The noise in a window is estimated as if so many more readings had the line's mean noise. */
  private static final double PRIOR_READINGS = 12;

  private final double[] times;
  private final double[] values;
  private final double[] weights;
  private final int count;

  /** The weights before each reading's middle, in units of their mean. */
  private final double[] ranks;

  private final double leastVariance;
  private final double alike;
  private final int order;

  /**
   * Takes at least one reading, in order of time.
   *
   * @param weights each above 0
   * @param leastVariance that of a reading of weight 1, if noise were all that moved it
   * @param alike so many readings in a row share one error, on average
   * @param order 0 if the readings are of frequency, and 1 if they are of phase
   */
  TwoWaySmoother(
      double[] times,
      double[] values,
      double[] weights,
      double leastVariance,
      double alike,
      int order) {
    this.alike = alike;
    this.order = order;
    this.times = times;
    this.values = values;
    this.weights = weights;
    this.leastVariance = leastVariance;
    count = times.length;
    ranks = new double[count];
    double mean = Arrays.stream(weights).sum() / count;
    double sum = 0;
    for (int i = 0; i < count; i++) {
      ranks[i] = (sum + weights[i] / 2) / mean;
      sum += weights[i];
    }
  }

  /** Smooths over the length that best predicts each reading from the others. */
  Course smooth() {
    double best = SHORTEST;
    double least = Double.POSITIVE_INFINITY;
    for (double length = SHORTEST; length < 2.0 * count; length *= GROWTH) {
      double loss = loss(length);
      if (loss < least) {
        least = loss;
        best = length;
      } else if (loss > 2 * least) {
        break;
      }
    }
    return smooth(best);
  }

  /** Smooths over windows of so many typical readings. */
  Course smooth(double wanted) {
    double length = Math.max(SHORTEST, wanted);
    TaperedFit[] fits = fits(length);
    double squares = Arrays.stream(fits).mapToDouble(TaperedFit::squares).sum();
    double freedom = Arrays.stream(fits).mapToDouble(TaperedFit::freedom).sum();
    double usual = (squares + leastVariance) / (freedom + 1);
    int stride = (int) Math.max(1, Math.min(length, count) / 4 / OVERLAP);
    int[] knots =
        IntStream.range(0, count).filter(i -> i % stride == 0 || i == count - 1).toArray();
    double[][] columns = new double[4][knots.length];
    for (int k = 0; k < knots.length; k++) {
      double time = times[knots[k]];
      double place = place(knots[k], length, fits.length);
      columns[0][k] = time;
      for (int side = 0; side < 2; side++) {
        TaperedFit fit = fits[Math.min(fits.length - 1, (int) place + side)];
        double share = side == 0 ? 1 - place % 1 : place % 1;
        double noise = (fit.squares() + PRIOR_READINGS * usual) / (fit.freedom() + PRIOR_READINGS);
        columns[1][k] += share * fit.at(time, order);
        columns[2][k] += share * fit.at(time, order + 1);
        columns[3][k] +=
            share * Math.sqrt(WITH_LAG[order] * alike * noise * fit.variance(time, order));
      }
    }
    return new Course(columns[0], columns[1], columns[2], columns[3]);
  }

  /**
   * The weighted mean size of the errors when each reading is left out. One wild one adds little.
   */
  private double loss(double length) {
    TaperedFit[] fits = fits(length);
    double sum = 0;
    for (int i = 0; i < count; i++) {
      TaperedFit fit = fits[(int) Math.round(place(i, length, fits.length))];

      double leverage = alike * weights[i] * fit.leverage(times[i]);
      sum +=
          Math.sqrt(weights[i])
              * Math.abs(values[i] - fit.at(times[i], 0))
              / Math.max(0.05, 1 - leverage);
    }
    return sum;
  }

  /** Returns where a reading lies among the middles of the windows, counted from 0. */
  private double place(int reading, double length, int windows) {
    double share = windows == 1 ? 0 : (ranks[reading] - length / 2) / (count - length);
    return Math.max(0, Math.min(1, share)) * (windows - 1);
  }

  private TaperedFit[] fits(double length) {
    int windows = length >= count ? 1 : 1 + (int) Math.ceil((count - length) / length * OVERLAP);
    TaperedFit[] fits = new TaperedFit[windows];
    int first = 0;
    int last = 0;
    for (int k = 0; k < windows; k++) {
      double from = windows == 1 ? 0 : (count - length) * k / (windows - 1);
      while (first + 1 < count && ranks[first + 1] <= from) {
        first++;
      }
      while (last + 1 < count && ranks[last] < from + length) {
        last++;
      }
      fits[k] = new TaperedFit(times, values, weights, first, last, TERMS + order);
    }
    return fits;
  }
}
