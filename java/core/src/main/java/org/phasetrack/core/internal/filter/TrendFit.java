package org.phasetrack.core.internal.filter;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.phasetrack.core.Basis;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Polynomial;

/** The weights that turn a filter's state into the polynomial that its design has fitted. */
final class TrendFit {
  private TrendFit() {}

  /** Returns a design's weights on its state; an FIR filter's state is its input, oldest first. */
  static double[] weights(FilterDesign design) {
    FilterSpec spec = design.spec();
    if (spec.basis() != Basis.FIR) {
      return design.stateSpace().output();
    }
    double[] taps = design.impulseResponse((int) spec.timescale());
    double[] reversed = new double[taps.length];
    for (int m = 0; m < taps.length; m++) {
      reversed[m] = taps[taps.length - 1 - m];
    }
    return reversed;
  }

  /**
   * Returns padded weights for each power of j, where j = 0 is the next sample. A design's weights
   * are a polynomial in its delay, so a few delays fix them.
   */
  static double[][] rows(FilterDesign design) {
    FilterSpec spec = design.spec();
    int terms = spec.degree() + 1;
    double unit = spec.timescale() / terms;
    DMatrixRMaj powers = new DMatrixRMaj(terms, terms);
    double[][] values = new double[terms][];
    for (int i = 0; i < terms; i++) {
      values[i] = weights(i == 0 ? design : design.withDelay(i * unit - 1));
      for (int k = 0; k < terms; k++) {
        powers.set(i, k, Math.pow(-i, k));
      }
    }
    CommonOps_DDRM.invert(powers);
    double[][] rows = new double[Polynomial.TERMS][values[0].length + Kernels.PAD];
    for (int k = 0; k < terms; k++) {
      for (int i = 0; i < terms; i++) {
        double share = powers.get(k, i) / Math.pow(unit, k);
        for (int m = 0; m < values[i].length; m++) {
          rows[k][m] += share * values[i][m];
        }
      }
    }
    return rows;
  }
}
