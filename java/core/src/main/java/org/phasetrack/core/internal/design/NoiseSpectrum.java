package org.phasetrack.core.internal.design;

import java.util.List;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/**
 * The noise that a design rejects: differences of a noise that has power at zero frequency.
 *
 * <p>A user's autocorrelation is split into that form, since summing its cosines near a zero at dc
 * would give only rounding error, just where a narrow filter looks.
 */
final class NoiseSpectrum {
  private static final int MAX_BAND_ENTRIES = 1 << 22;
  private static final double ROUNDING = 1e-12;

  /** K0. */
  final int differences;

  /** The autocorrelation before the differences. */
  private final double[] lags;

  NoiseSpectrum(FilterSpec spec) {
    List<Double> given = spec.autocorrelation();
    int count = given.isEmpty() ? spec.noiseOrder() : 0;
    double[] rest = given.isEmpty() ? new double[] {1} : normalised(given);
    while (rest.length > 1 && Math.abs(sum(rest, 0)) <= ROUNDING * bound(rest)) {
      rest = undifference(rest);
      count++;
    }
    differences = count;
    lags = rest;
    if (count > FilterSpec.MAX_DEGREE) {
      throw refuse("amounts to " + count + " differences of the noise; the most is 4.");
    }
    int points = 8 * (lags.length - 1);
    for (int i = 0; points > 0 && i <= points; i++) {
      if (sum(lags, Math.PI * i / points) < -ROUNDING * bound(lags)) {
        throw refuse(
            "gives negative power at "
                + Quantity.format(0.5 * i / points)
                + " cycles per sample, so no noise has it. Give more digits, raise the first"
                + " value, or taper the rest towards zero.");
      }
    }
  }

  int lagCount() {
    return lags.length;
  }

  /** Returns the power density, to a constant factor. */
  double density(double omega) {
    return Math.pow(2 * Math.sin(omega / 2), 2 * differences) * Math.max(0, sum(lags, omega));
  }

  /** Returns each vector divided by the covariance matrix of the noise before its differences. */
  double[][] whiten(double[][] vectors) {
    int length = vectors[0].length;
    int band = lags.length;
    double[][] result = new double[vectors.length][];
    double[] factor = band == 1 ? null : cholesky(length);
    for (int k = 0; k < vectors.length; k++) {
      double[] x = vectors[k].clone();
      result[k] = x;
      if (factor == null) {
        continue;
      }
      for (int i = 0; i < length; i++) {
        for (int lag = Math.min(i, band - 1); lag > 0; lag--) {
          x[i] -= factor[i * band + lag] * x[i - lag];
        }
        x[i] /= factor[i * band];
      }
      for (int i = length - 1; i >= 0; i--) {
        x[i] /= factor[i * band];
        for (int lag = Math.min(i, band - 1); lag > 0; lag--) {
          x[i - lag] -= factor[i * band + lag] * x[i];
        }
      }
    }
    return result;
  }

  /** Returns the band of the lower factor, row by row, from the diagonal leftwards. */
  private double[] cholesky(int length) {
    int band = lags.length;
    if ((long) band * length > MAX_BAND_ENTRIES) {
      throw refuse(
          "is too long for an FIR filter of this timescale. Give at most "
              + MAX_BAND_ENTRIES / length
              + " values, or use basis=bessel.");
    }
    double[] factor = new double[length * band];
    for (int i = 0; i < length; i++) {
      int longestLag = Math.min(i, band - 1);
      for (int lag = longestLag; lag >= 0; lag--) {
        int above = (i - lag) * band;
        double rest = lags[lag];
        for (int far = lag + 1; far <= longestLag; far++) {
          rest -= factor[i * band + far] * factor[above + far - lag];
        }
        if (lag == 0 && !(rest > ROUNDING * lags[0])) {
          throw refuse("leaves part of the band without noise. Raise the first value a little.");
        }
        factor[i * band + lag] = lag == 0 ? Math.sqrt(rest) : rest / factor[above];
      }
    }
    return factor;
  }

  private static double[] normalised(List<Double> given) {
    double[] lags = new double[given.size()];
    for (int lag = 0; lag < lags.length; lag++) {
      lags[lag] = given.get(lag) / given.get(0);
      if (!(given.get(0) > 0 && Math.abs(lags[lag]) <= 1)) {
        throw refuse("must start with the variance: positive, and the largest value in size.");
      }
    }
    return lags;
  }

  /** Divides the spectrum by that of one difference, 2 - 2 cos omega. */
  private static double[] undifference(double[] lags) {
    double[] result = new double[lags.length - 1];
    double slope = 0;
    double value = 0;
    for (int lag = lags.length - 1; lag > 0; lag--) {
      slope -= lags[lag];
      value += slope;
      result[lag - 1] = value;
    }
    return result;
  }

  private static double sum(double[] lags, double omega) {
    double sum = lags[0];
    for (int lag = 1; lag < lags.length; lag++) {
      sum += 2 * lags[lag] * Math.cos(lag * omega);
    }
    return sum;
  }

  private static double bound(double[] lags) {
    return Math.abs(lags[0]) * lags.length;
  }

  private static SettingException refuse(String rule) {
    return new SettingException("noise_autocorrelation " + rule);
  }
}
