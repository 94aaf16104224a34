package org.phasetrack.core.internal.measure;

/**
 * The least-squares polynomial through a window of weighted readings, under the paper's taper for a
 * noise order of 1, (m + 1)(M - m). That suits readings of frequency, whose noise is that of phase
 * after one difference. With equal weights and even steps it is the paper's FIR filter (3.16), at
 * every delay at once.
 */
final class TaperedFit {
  private static final int TERMS = 4;

  /** The polynomial is in time less the middle, over the half length. */
  private final double middle;

  private final double half;
  private final double[] coefficients = new double[TERMS];

  /** The inverse of the normal equations. */
  private final double[] inverse;

  /** The covariance of the coefficients, if a reading's variance is 1 over its weight. */
  private final double[] spread = new double[TERMS * TERMS];

  private final double squares;
  private final double freedom;

  /** Fits the readings from {@code first} to {@code last}, with up to four terms. */
  TaperedFit(double[] times, double[] values, double[] weights, int first, int last, int terms) {
    int readings = last - first + 1;
    middle = (times[first] + times[last]) / 2;
    half = readings == 1 ? 1 : (times[last] - times[first]) / 2 * (readings + 1) / (readings - 1);
    double base = values[(first + last) / 2];
    double[] moments = new double[2 * TERMS - 1];
    double[] noiseMoments = new double[moments.length];
    double[] sums = new double[moments.length];
    double tapers = 0;
    for (int i = first; i <= last; i++) {
      double u = place(times[i]);
      double taper = taper(u);
      double term = weights[i] * taper;
      tapers += taper;
      for (int k = 0; k < moments.length; k++, term *= u) {
        moments[k] += term;
        noiseMoments[k] += term * taper;
        sums[k] += term * (values[i] - base);
      }
    }
    // A few readings support fewer terms.
    inverse = invert(moments, Math.min(terms, (readings + 2) / 3));
    double[] mixed = new double[TERMS * TERMS];
    for (int at = 0; at < inverse.length; at++) {
      coefficients[at / TERMS] += inverse[at] * sums[at % TERMS];
      for (int k = 0; k < TERMS; k++) {
        mixed[at] += inverse[at / TERMS * TERMS + k] * noiseMoments[k + at % TERMS];
      }
    }
    for (int at = 0; at < inverse.length; at++) {
      tapers -= at / TERMS == at % TERMS ? mixed[at] : 0;
      for (int k = 0; k < TERMS; k++) {
        spread[at] += mixed[at / TERMS * TERMS + k] * inverse[k * TERMS + at % TERMS];
      }
    }
    coefficients[0] += base;
    double sum = 0;
    for (int i = first; i <= last; i++) {
      double residual = values[i] - at(times[i], 0);
      sum += weights[i] * taper(place(times[i])) * residual * residual;
    }
    squares = sum;
    freedom = Math.max(0, tapers);
  }

  /** Returns the value at a time, or a derivative of it. */
  double at(double time, int order) {
    double[] row = row(time, order);
    double sum = 0;
    for (int k = 0; k < TERMS; k++) {
      sum += row[k] * coefficients[k];
    }
    return sum;
  }

  /** Returns the variance of that, if a reading's is 1 over its weight. */
  double variance(double time, int order) {
    return form(spread, row(time, order));
  }

  /** Returns the share of the value that a reading of unit weight at the same time has. */
  double leverage(double time) {
    return taper(place(time)) * form(inverse, row(time, 0));
  }

  /** The tapered sum of the weighted squares of the residuals. */
  double squares() {
    return squares;
  }

  /** What that sum would be on average, if a reading's variance were 1 over its weight. */
  double freedom() {
    return freedom;
  }

  private double place(double time) {
    return (time - middle) / half;
  }

  private static double taper(double u) {
    return Math.max(0, 1 - u * u);
  }

  /**
   * Inverts the normal equations of the first terms by Gauss-Jordan steps, and leaves the rest 0.
   */
  private static double[] invert(double[] moments, int terms) {
    double[] a = new double[TERMS * TERMS];
    for (int at = 0; at < a.length; at++) {
      a[at] = at / TERMS < terms && at % TERMS < terms ? moments[at / TERMS + at % TERMS] : 0;
    }
    for (int k = 0; k < terms; k++) {
      // Readings in two tight clumps leave a term free, and so small a share keeps it finite.
      double pivot = a[k * TERMS + k] + 1e-9 * moments[0];
      a[k * TERMS + k] = 1;
      for (int j = 0; j < terms; j++) {
        a[k * TERMS + j] /= pivot;
      }
      for (int i = 0; i < terms; i++) {
        if (i != k) {
          double factor = a[i * TERMS + k];
          a[i * TERMS + k] = 0;
          for (int j = 0; j < terms; j++) {
            a[i * TERMS + j] -= factor * a[k * TERMS + j];
          }
        }
      }
    }
    return a;
  }

  /** Returns what each coefficient is multiplied by, in a derivative at a time. */
  private double[] row(double time, int order) {
    double u = place(time);
    return switch (order) {
      case 0 -> new double[] {1, u, u * u, u * u * u};
      case 1 -> new double[] {0, 1 / half, 2 * u / half, 3 * u * u / half};
      default -> new double[] {0, 0, 2 / half / half, 6 * u / half / half};
    };
  }

  /** Returns x'Mx. */
  private static double form(double[] matrix, double[] x) {
    double sum = 0;
    for (int at = 0; at < matrix.length; at++) {
      sum += x[at / TERMS] * matrix[at] * x[at % TERMS];
    }
    return Math.max(0, sum);
  }
}
