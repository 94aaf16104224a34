package org.phasetrack.core.internal.design;

import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.WatchedDoubleStepQRDecomposition_DDRM;
import org.phasetrack.core.SettingException;

/** Real polynomials as arrays of coefficients, the constant first. */
public final class Polynomials {
  private static final int POLISHING_STEPS = 8;

  private Polynomials() {}

  static ComplexValue at(double[] p, ComplexValue z) {
    double re = 0;
    double im = 0;
    double x = z.re();
    double y = z.im();
    for (int k = p.length - 1; k >= 0; k--) {
      double next = re * x - im * y + p[k];
      im = re * y + im * x;
      re = next;
    }
    return new ComplexValue(re, im);
  }

  public static double[] product(double[] p, double[] q) {
    double[] result = new double[p.length + q.length - 1];
    for (int i = 0; i < p.length; i++) {
      for (int j = 0; j < q.length; j++) {
        result[i + j] += p[i] * q[j];
      }
    }
    return result;
  }

  static double[] derivative(double[] p) {
    double[] result = new double[p.length - 1];
    for (int k = 1; k < p.length; k++) {
      result[k - 1] = k * p[k];
    }
    return result;
  }

  /** Returns the product of 1 + c x over the given c, which must come in conjugate pairs. */
  static double[] ofFactors(ComplexValue[] slopes) {
    double[] result = {1};
    for (ComplexValue c : slopes) {
      if (c.im() == 0) {
        result = product(result, new double[] {1, c.re()});
      } else if (c.im() > 0) {
        result = product(result, new double[] {1, 2 * c.re(), c.norm()});
      }
    }
    return result;
  }

  /**
   * Returns the roots, each polished by Newton's method. A real root has an imaginary part of
   * exactly zero. The last coefficient must not be zero.
   */
  static ComplexValue[] roots(double[] p) {
    ComplexValue[] roots = eigenvalues(p);
    double[] slope = derivative(p);
    for (int k = 0; k < roots.length; k++) {
      roots[k] = polish(p, slope, roots[k]);
    }
    return roots;
  }

  /** Returns the roots unpolished. Even where they cluster, these multiply back to p. */
  public static ComplexValue[] eigenvalues(double[] p) {
    int n = p.length - 1;
    ComplexValue[] roots = new ComplexValue[n];
    if (n == 0) {
      return roots;
    }
    DMatrixRMaj companion = new DMatrixRMaj(n, n);
    for (int k = 0; k < n; k++) {
      companion.set(0, k, -p[n - 1 - k] / p[n]);
      if (k > 0) {
        companion.set(k, k - 1, 1);
      }
    }
    WatchedDoubleStepQRDecomposition_DDRM eigen = new WatchedDoubleStepQRDecomposition_DDRM(false);
    if (!eigen.decompose(companion)) {
      throw new SettingException("This filter cannot be designed. Change the poles or the degree.");
    }
    for (int k = 0; k < n; k++) {
      Complex_F64 value = eigen.getEigenvalue(k);
      roots[k] = new ComplexValue(value.real, value.imaginary);
    }
    return roots;
  }

  private static ComplexValue polish(double[] p, double[] slope, ComplexValue start) {
    ComplexValue root = start;
    ComplexValue value = at(p, root);
    for (int step = 0; step < POLISHING_STEPS; step++) {
      ComplexValue next = root.minus(value.over(at(slope, root)));
      ComplexValue nextValue = at(p, next);
      if (!(nextValue.norm() < value.norm())) {
        break;
      }
      root = next;
      value = nextValue;
    }
    return root;
  }
}
