package org.phasetrack.core.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.phasetrack.core.Complex;
import org.phasetrack.core.Design;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.Polynomials;

/**
 * A {@link Design} in the forms that other software runs, and how much accuracy each form loses.
 *
 * <p>An error is measured by running the form in doubles: it is the largest difference from the
 * true response to a unit step, and 1 stands for anything worse.
 */
public final class Coefficients {
  private static final int MAX_TAPS = 1 << 20;
  private static final double TRUNCATION = 1e-8;

  private Coefficients() {}

  /**
   * Returns FIR taps. An IIR response is cut where the rest no longer shows in a float.
   *
   * @throws SettingException if that would take more than {@value #MAX_TAPS}
   */
  public static double[] taps(Design design) {
    if (design.poles().isEmpty()) {
      return design.numerator();
    }
    int length = StepResponse.settling(design, TRUNCATION) + 1;
    if (length > MAX_TAPS) {
      throw new SettingException(
          String.format(
              "This filter would need %s taps, and the most is %s. Export second-order sections,"
                  + " or lower the sample rate first.",
              length, MAX_TAPS));
    }
    return design.impulseResponse(length);
  }

  /**
   * Returns second-order sections as rows of b0, b1, b2, 1, a1, a2. Each has unit gain at dc.
   *
   * @throws SettingException for an FIR filter
   */
  public static double[][] sections(Design design) {
    if (design.poles().isEmpty()) {
      throw new SettingException(
          "An FIR filter has no second-order sections. Export its taps, or use basis=bessel.");
    }
    // The zeros are found in the scaled difference of IirFamily, as in z they crowd around 1.
    double[] weights = design.stateSpace().output();
    double[] reversed = new double[weights.length];
    Arrays.setAll(reversed, k -> weights[weights.length - 1 - k]);
    List<double[]> numerators =
        quadratics(
            Arrays.stream(Polynomials.eigenvalues(reversed))
                .map(z -> new Complex(z.re(), z.im()))
                .toList());
    List<double[]> denominators = quadratics(design.poles());
    double scale = design.timescale() / (2 * Math.PI);
    double[][] rows = new double[denominators.size()][];
    for (int i = 0; i < rows.length; i++) {
      double[] a = denominators.get(i);
      double[] b = i < numerators.size() ? numerators.get(i) : new double[] {1, 0, 0};
      double gain = a[0] + a[1] + a[2];
      double first = gain * b[1] * scale;
      double second = gain * b[2] * scale * scale;
      rows[i] = new double[] {gain + first + second, 0 - first - 2 * second, second, 1, a[1], a[2]};
    }
    return rows;
  }

  /** Returns the error of {@link #sections}. */
  public static double sectionsError(Design design) {
    return stepError(design, sections(design));
  }

  /** Returns the error of the design's numerator and denominator as one difference equation. */
  public static double directFormError(Design design) {
    double[] a = design.denominator();
    if (a.length == 1) {
      return 0;
    }
    double[] row = Arrays.copyOf(design.numerator(), 2 * a.length);
    System.arraycopy(a, 0, row, a.length, a.length);
    return stepError(design, new double[][] {row});
  }

  /** Multiplies the factors 1 - root x in twos, leaving any odd one last. */
  private static List<double[]> quadratics(List<Complex> roots) {
    List<double[]> factors = new ArrayList<>();
    Complex single = null;
    for (Complex root : roots) {
      if (root.im() > 0) {
        factors.add(
            new double[] {1, -2 * root.re(), root.re() * root.re() + root.im() * root.im()});
      } else if (root.im() == 0 && single == null) {
        single = root;
      } else if (root.im() == 0) {
        factors.add(new double[] {1, -root.re() - single.re(), root.re() * single.re()});
        single = null;
      }
    }
    if (single != null) {
      factors.add(new double[] {1, -single.re(), 0});
    }
    return factors;
  }

  /** Runs a cascade of rows, each b then a, in transposed direct form II, as SciPy does. */
  private static double stepError(Design design, double[][] rows) {
    int size = rows[0].length / 2;
    double[][] states = new double[rows.length][size];
    StepResponse step = new StepResponse(design);
    double worst = 0;
    for (int n = 0; n < step.length / 2 && worst < 1; n++) {
      double x = 1;
      for (int i = 0; i < rows.length; i++) {
        double y = rows[i][0] * x + states[i][0];
        for (int k = 1; k < size; k++) {
          states[i][k - 1] = states[i][k] + rows[i][k] * x - rows[i][size + k] * y;
        }
        x = y;
      }
      worst = Math.max(worst, Math.abs(x - step.next()));
    }
    return Math.min(1, worst);
  }
}
