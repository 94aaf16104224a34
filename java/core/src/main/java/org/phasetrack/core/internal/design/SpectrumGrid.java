package org.phasetrack.core.internal.design;

import java.util.Arrays;

/**
 * A rule for the mean of a function of frequency from 0 to pi radians per sample.
 *
 * <p>Gauss-Legendre panels widen in proportion to frequency, so a few hundred nodes integrate a
 * filter's power response to about twelve digits at any timescale. The closed form of 4.6 would
 * lose all of its digits to cancellation at long timescales.
 */
public final class SpectrumGrid {
  private static final int ORDER = 16;
  private static final double[] NODES = new double[ORDER];
  private static final double[] WEIGHTS = new double[ORDER];

  static {
    for (int i = 0; i < ORDER; i++) {
      double x = Math.cos(Math.PI * (i + 0.75) / (ORDER + 0.5));
      double slope = 0;
      for (int step = 0; step < 5; step++) {
        double value = x;
        double previous = 1;
        for (int k = 2; k <= ORDER; k++) {
          double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
          previous = value;
          value = next;
        }
        slope = ORDER * (x * value - previous) / (x * x - 1);
        x -= value / slope;
      }
      NODES[i] = (1 - x) / 2;
      WEIGHTS[i] = 1 / ((1 - x * x) * slope * slope);
    }
  }

  public final double[] omega;
  public final double[] weight;

  /**
   * @param corner the magnitude of the poles, in radians per sample
   * @param lags the function may also ripple as fast as cos(lags omega)
   */
  public SpectrumGrid(double corner, int lags) {
    double widest = 4.0 / Math.max(8, lags);
    double[] nodes = new double[0];
    double[] weights = new double[0];
    for (double low = 0; low < Math.PI; ) {
      double high = Math.min(Math.PI, low + Math.min(widest, Math.max(corner, low) / 2));
      int start = nodes.length;
      nodes = Arrays.copyOf(nodes, start + ORDER);
      weights = Arrays.copyOf(weights, start + ORDER);
      for (int i = 0; i < ORDER; i++) {
        nodes[start + i] = low + (high - low) * NODES[i];
        weights[start + i] = (high - low) * WEIGHTS[i] / Math.PI;
      }
      low = high;
    }
    omega = nodes;
    weight = weights;
  }
}
