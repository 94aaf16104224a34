package org.phasetrack.core.internal.design;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;
import org.phasetrack.core.Basis;

/**
 * Recursive filters on fixed poles (4.1 to 4.13), written as B(d) / A(d) in the scaled difference d
 * = (1 - 1/z) / step, where step = 2 pi / timescale. The weights are the coefficients of B.
 *
 * <p>This spans the same filters as the paper's partial fractions, but its conditioning does not
 * depend on the timescale. The constraints 4.7 say that B = A z^-q up to the power of d that is the
 * degree, which fixes the low coefficients. The rest minimise the noise, by least squares over a
 * {@link SpectrumGrid}.
 */
final class IirFamily implements FilterFamily {
  private final double step;
  private final int size;
  private final ComplexValue[] poles;

  /** The coefficients of A, with A(0) = 1. */
  private final double[] a;

  private final SpectrumGrid grid;
  private final DelayCurve curve;

  IirFamily(FilterSpec spec) {
    step = 2 * Math.PI / spec.timescale();
    size = spec.poles();
    poles = new ComplexValue[size];
    ComplexValue[] prototype = prototype(spec.basis(), size);
    ComplexValue[] slopes = new ComplexValue[size];
    for (int k = 0; k < size; k++) {
      ComplexValue offset = prototype[k].times(step).expm1();
      poles[k] = offset.plus(1);
      slopes[k] = poles[k].times(-step).over(offset);
    }
    a = Polynomials.ofFactors(slopes);
    NoiseSpectrum noise = new NoiseSpectrum(spec);
    grid = new SpectrumGrid(step, noise.lagCount());
    curve = solve(spec, noiseColumns(noise));
  }

  /** Returns analogue poles whose magnitudes have a geometric mean of 1, as the tables use. */
  private static ComplexValue[] prototype(Basis basis, int size) {
    if (basis == Basis.LAGUERRE) {
      ComplexValue[] poles = new ComplexValue[size];
      Arrays.fill(poles, new ComplexValue(-1, 0));
      return poles;
    }
    double[] bessel = new double[size + 1];
    bessel[size] = 1;
    for (int k = size; k > 0; k--) {
      bessel[k - 1] = bessel[k] * k * (2 * size - k + 1) / (2.0 * (size - k + 1));
    }
    double radius = Math.pow(bessel[0], 1.0 / size);
    for (int k = 0; k < size; k++) {
      bessel[k] *= Math.pow(radius, k - size);
    }
    return Polynomials.roots(bessel);
  }

  /** Samples each d^k / A so that the squared length of a weighted sum is its noise gain. */
  private double[][] noiseColumns(NoiseSpectrum noise) {
    double[][] columns = new double[size][2 * grid.omega.length];
    for (int i = 0; i < grid.omega.length; i++) {
      ComplexValue d = difference(grid.omega[i]);
      double amplitude = Math.sqrt(grid.weight[i] * noise.density(grid.omega[i]));
      ComplexValue value = new ComplexValue(amplitude, 0).over(Polynomials.at(a, d));
      for (int k = 0; k < size; k++) {
        columns[k][2 * i] = value.re();
        columns[k][2 * i + 1] = value.im();
        value = value.times(d);
      }
    }
    return columns;
  }

  private DelayCurve solve(FilterSpec spec, double[][] columns) {
    int fixed = spec.degree() + 1;
    double[][] weights = constrainedWeights(fixed);
    double[][] free = new double[size - fixed][size];
    for (int k = fixed; k < size; k++) {
      free[k - fixed][k] = 1 / Math.sqrt(Vectors.dot(columns[k], columns[k]));
    }
    if (spec.nyquist() != Nyquist.FREE) {
      free = constrain(nyquistRow(spec.nyquist()), weights, free);
    }
    if (free.length > 0) {
      LinearSolverQrHouseCol_DDRM solver = new LinearSolverQrHouseCol_DDRM();
      DMatrixRMaj amounts = new DMatrixRMaj(free.length, fixed);
      solver.setA(sampled(free, columns));
      solver.solve(sampled(weights, columns), amounts);
      for (int power = 0; power < fixed; power++) {
        for (int k = 0; k < free.length; k++) {
          Vectors.add(weights[power], -amounts.get(k, power), free[k]);
        }
      }
    }
    double[][] noise = new double[fixed][];
    for (int power = 0; power < fixed; power++) {
      noise[power] = Vectors.combine(weights[power], columns);
    }
    return new DelayCurve(0, 1 / step, weights, noise);
  }

  /** Returns the low coefficients of A (1 - step d)^q, for each power of q step. */
  private double[][] constrainedWeights(int fixed) {
    double[][] weights = new double[fixed][size];
    double[] binomial = {1};
    for (int k = 0; k < fixed; k++) {
      for (int power = 0; power <= k; power++) {
        for (int j = k; j < fixed; j++) {
          weights[power][j] += binomial[power] * a[j - k];
        }
      }
      binomial = Polynomials.product(binomial, new double[] {k * step / (k + 1), -1.0 / (k + 1)});
    }
    return weights;
  }

  /** Returns the vector to which B must be orthogonal. */
  private double[] nyquistRow(Nyquist nyquist) {
    ComplexValue d = new ComplexValue(2 / step, 0);
    double poleSlope =
        d.re() * Polynomials.at(Polynomials.derivative(a), d).re() / Polynomials.at(a, d).re();
    double[] row = new double[size];
    for (int k = 0; k < size; k++) {
      row[k] = Math.pow(d.re(), k) * (nyquist == Nyquist.FLAT ? k - poleSlope : 1);
    }
    return row;
  }

  /** Spends the cheapest free direction to make the weights, and the rest, meet a constraint. */
  private static double[][] constrain(double[] row, double[][] weights, double[][] free) {
    int best = 0;
    for (int k = 1; k < free.length; k++) {
      if (Math.abs(Vectors.dot(row, free[k])) > Math.abs(Vectors.dot(row, free[best]))) {
        best = k;
      }
    }
    double[] pivot = free[best];
    free[best] = free[free.length - 1];
    double[][] rest = Arrays.copyOf(free, free.length - 1);
    for (double[][] vectors : new double[][][] {weights, rest}) {
      for (double[] vector : vectors) {
        Vectors.add(vector, -Vectors.dot(row, vector) / Vectors.dot(row, pivot), pivot);
      }
    }
    return rest;
  }

  private static DMatrixRMaj sampled(double[][] numerators, double[][] columns) {
    DMatrixRMaj matrix = new DMatrixRMaj(columns[0].length, numerators.length);
    for (int k = 0; k < numerators.length; k++) {
      double[] column = Vectors.combine(numerators[k], columns);
      for (int i = 0; i < column.length; i++) {
        matrix.data[i * numerators.length + k] = column[i];
      }
    }
    return matrix;
  }

  private ComplexValue difference(double omega) {
    double half = Math.sin(omega / 2);
    return new ComplexValue(2 * half * half / step, Math.sin(omega) / step);
  }

  @Override
  public DelayCurve curve() {
    return curve;
  }

  @Override
  public double[] impulseResponse(double[] weights, int length) {
    double[] response = new double[length];
    double[] state = new double[size];
    for (int m = 0; m < length; m++) {
      advance(state, m == 0 ? 1 : 0);
      response[m] = Vectors.dot(weights, state);
    }
    return response;
  }

  /** Takes one sample into the states d^k (x / A), by solving A(d) for the next difference. */
  private void advance(double[] state, double x) {
    double coasting = 0;
    double rest = x;
    double lever = 1;
    double leverage = a[size];
    for (int k = size - 1; k >= 0; k--) {
      coasting = state[k] + step * coasting;
      rest -= a[k] * coasting;
      lever *= step;
      leverage += a[k] * lever;
    }
    double higher = rest / leverage;
    for (int k = size - 1; k >= 0; k--) {
      state[k] += step * higher;
      higher = state[k];
    }
  }

  @Override
  public ComplexValue response(double[] weights, double omega) {
    ComplexValue d = difference(omega);
    return Polynomials.at(weights, d).over(Polynomials.at(a, d));
  }

  @Override
  public double noiseGain(double[] weights, int differences) {
    double sum = 0;
    for (int i = 0; i < grid.omega.length; i++) {
      double noiseDensity = Math.pow(2 * Math.sin(grid.omega[i] / 2), 2 * differences);
      sum += grid.weight[i] * noiseDensity * response(weights, grid.omega[i]).norm();
    }
    return sum;
  }

  @Override
  public double moment(double[] weights, int k) {
    // With z = e^-t, H is the sum of h[m] e^(m t). Its series in d gives the moment, term by term.
    double[] series = Arrays.copyOf(weights, k + 1);
    double[] d = new double[k + 1];
    double factorial = 1;
    for (int j = 1; j <= k; j++) {
      factorial *= j;
      d[j] = -1 / (step * factorial);
    }
    double[] power = new double[k + 1];
    power[0] = 1;
    double sum = 0;
    for (int j = 0; j <= k; j++) {
      for (int i = 1; i <= Math.min(j, size); i++) {
        series[j] -= a[i] * series[j - i];
      }
      sum += series[j] * power[k];
      power = Polynomials.product(power, d);
    }
    return factorial * sum;
  }

  @Override
  public ComplexValue[] poles() {
    return poles.clone();
  }

  @Override
  public double[] numerator(double[] weights) {
    double gain = 1 / Polynomials.at(a, new ComplexValue(1 / step, 0)).re();
    double[] b = new double[size];
    double[] power = {gain};
    for (double weight : weights) {
      Vectors.add(b, weight, power);
      power = Polynomials.product(power, new double[] {1 / step, -1 / step});
    }
    return b;
  }

  @Override
  public Recursion stateSpace(double[] weights) {
    double[][] transition = new double[size][size];
    for (int j = 0; j < size; j++) {
      double[] state = new double[size];
      state[j] = 1;
      advance(state, 0);
      for (int i = 0; i < size; i++) {
        transition[i][j] = state[i];
      }
    }
    double[] input = new double[size];
    advance(input, 1);
    return new Recursion(transition, input, weights);
  }
}
