package org.phasetrack.simulation;

import java.util.List;
import org.phasetrack.core.Design;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Method;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Quantity;

/**
 * What to measure: the error of several trackers on one signal, over a range of SNR.
 *
 * @param order the derivative of phase to judge; orders, units and SNR are those of {@link
 *     ErrorBudget}
 * @param skip samples at the start of each run that are not counted
 * @param autoSkip the same for method=auto, which has no track until it has searched
 * @param window the length of the FIR filter whose samples set the Cramer-Rao bound
 */
public record Study(
    Signal signal,
    Noise noise,
    List<Filter> filters,
    int order,
    List<Double> snrs,
    int skip,
    int autoSkip,
    int window) {

  /**
   * Checks the values.
   *
   * @throws SettingException if one is refused
   */
  public Study {
    filters = List.copyOf(filters);
    snrs = List.copyOf(snrs);
    if (Math.min(skip, autoSkip) < 0 || Math.max(skip, autoSkip) >= signal.length()) {
      throw new SettingException(
          "skip is " + skip + ", but must be from 0 to " + (signal.length() - 1) + " samples.");
    }
    if (window < 4) {
      throw new SettingException("window is " + window + ", but must be at least 4 samples.");
    }
    for (double snr : snrs) {
      if (!(snr >= -100 && snr <= 140)) {
        throw new SettingException(
            "snr is " + Quantity.format(snr) + ", but must be from -100 to 140 dB.");
      }
    }
    for (Filter filter : filters) {
      Settings settings = filter.settings();
      if (!settings.hasSampleRate() || settings.sampleRate() != signal.sampleRate()) {
        throw new SettingException("Every filter must have the signal's sample_rate.");
      }
      int highest = settings.method() == Method.PAPER && settings.span() == 0 ? 4 : 2;
      if (order < settings.preDifferences() || order > highest) {
        throw new SettingException(
            String.format(
                "Filter %s gives the phase after %s to %s differences, not %s. The least is"
                    + " pre_differences, and more than 2 needs method=paper with no span.",
                filter.name(), settings.preDifferences(), highest, order));
      }
    }
  }

  /**
   * Returns the length of the linear-phase FIR filter that is as late as this filter at its best.
   */
  public static int windowLike(Settings settings) {
    double delay = Design.of(settings.with("delay", "optimal")).delay();
    return (int) Math.max(4, Math.round(2 * delay + 1));
  }

  int skip(Settings settings) {
    return settings.method() == Method.AUTO ? autoSkip : skip;
  }

  /** Returns the number of runs of all filters that {@code runs} at each SNR come to. */
  public long size(int runs) {
    return (long) runs * snrs.size() * filters.size();
  }

  /**
   * Returns the Cramer-Rao bound: the least variance of any unbiased estimate for the middle of the
   * window. Each difference lengthens the window by a sample, as it does an FIR filter.
   */
  public double bound(double snr) {
    double length = (double) window + order;
    // Sums the variance that each discrete orthogonal polynomial adds to the derivative at 0.
    double[] previous = new double[6];
    double[] current = {1, 0, 0, 0, 0, 0};
    double norm = length;
    double beta = 0;
    double sum = 0;
    for (int j = 1; j <= Math.max(signal.degree(), order) + 1; j++) {
      sum += current[order] * current[order] / norm;
      double[] next = new double[current.length];
      for (int k = 0; k < next.length; k++) {
        next[k] = (k == 0 ? 0 : k * current[k - 1]) - beta * previous[k];
      }
      previous = current;
      current = next;
      beta = j * j * (length * length - j * j) / (4.0 * (4 * j * j - 1));
      norm *= beta;
    }
    double unit = ErrorBudget.unit(order, signal.sampleRate());
    return sum * ErrorBudget.angleVariance(snr) * unit * unit;
  }
}
