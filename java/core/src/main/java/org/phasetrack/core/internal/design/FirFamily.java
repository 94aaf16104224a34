package org.phasetrack.core.internal.design;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;

/**
 * Non-recursive filters (3.16). The weights are those of a few fixed shapes.
 *
 * <p>The covariance matrix of differenced noise is too ill-conditioned to invert. So the shapes are
 * found as g, the taps after K0 differences, which see the noise before its differences. The
 * quietest g is a whitened sum of the constraints' vectors, orthogonal to polynomials of degree
 * below K0 so that the taps end. For a plain noise order the taps come out as the taper product(j =
 * 1..K0) (m + j)(M - 1 - m + j) times a polynomial.
 */
final class FirFamily implements FilterFamily {
  private final int taps;
  private final int noiseDifferences;

  /** Each g, scaled to unit noise gain. Their noises are uncorrelated. */
  private final double[][] differenced;

  private final double[][] shapes;
  private final DelayCurve curve;

  FirFamily(FilterSpec spec) {
    NoiseSpectrum noise = new NoiseSpectrum(spec);
    taps = (int) spec.timescale();
    noiseDifferences = noise.differences;
    double[][] constraints = constraints(spec);
    double[][] whitened = noise.whiten(constraints);
    for (int k = 0; k < whitened.length; k++) {
      for (int j = 0; j < 2 * k; j++) { // The second pass removes the rounding error of the first.
        double overlap = Vectors.dot(constraints[j % k], whitened[k]);
        Vectors.add(whitened[k], -overlap, whitened[j % k]);
      }
      double scale = 1 / Math.sqrt(Vectors.dot(constraints[k], whitened[k]));
      Vectors.scale(whitened[k], scale);
      Vectors.scale(constraints[k], scale);
    }
    differenced = Arrays.copyOfRange(whitened, noiseDifferences, whitened.length);
    shapes = new double[differenced.length][];
    for (int k = 0; k < shapes.length; k++) {
      shapes[k] = Arrays.copyOf(afterDifferences(differenced[k], 0), taps);
    }
    curve = solve(spec.degree() + 1, constraints[constraints.length - 1]);
  }

  /** Returns Legendre polynomials over the length of g, then any constraint at Nyquist. */
  private double[][] constraints(FilterSpec spec) {
    int length = taps + noiseDifferences;
    int polynomials = noiseDifferences + spec.degree() + 1;
    double[][] rows = new double[polynomials + (spec.nyquist() == Nyquist.FREE ? 0 : 1)][length];
    Arrays.fill(rows[0], 1);
    for (int k = 1; k < polynomials; k++) {
      for (int m = 0; m < length; m++) {
        double x = (2 * m - length + 1.0) / length;
        rows[k][m] = ((2 * k - 1) * x * rows[k - 1][m] - (k - 1) * rows[Math.max(0, k - 2)][m]) / k;
      }
    }
    for (int m = 0; rows.length > polynomials && m < length; m++) {
      double size = spec.nyquist() == Nyquist.FLAT ? m - noiseDifferences / 2.0 : 1;
      rows[polynomials][m] = m % 2 == 0 ? size : -size;
    }
    return rows;
  }

  /** Finds the weights that give each moment about the middle tap alone. */
  private DelayCurve solve(int moments, double[] nyquistRow) {
    double middle = (taps - 1) / 2.0;
    int count = shapes.length;
    DMatrixRMaj system = new DMatrixRMaj(count, count);
    DMatrixRMaj wanted = new DMatrixRMaj(count, moments);
    double[] power = new double[taps];
    Arrays.fill(power, 1);
    for (int row = 0; row < moments; row++) {
      wanted.set(row, row, 1);
      for (int k = 0; k < count; k++) {
        system.set(row, k, Vectors.dot(power, shapes[k]));
      }
      for (int m = 0; m < taps; m++) {
        power[m] *= (m - middle) / middle;
      }
    }
    // Scaled to the other rows, so that pivoting does not let their rounding errors swamp it.
    for (int k = 0; count > moments && k < count; k++) {
      system.set(moments, k, system.get(0, 0) * Vectors.dot(nyquistRow, differenced[k]));
    }
    LinearSolverLu_DDRM solver = new LinearSolverLu_DDRM(new LUDecompositionAlt_DDRM());
    DMatrixRMaj solution = new DMatrixRMaj(count, moments);
    solver.setA(system);
    solver.solve(wanted, solution);
    double[][] weights = new double[moments][count];
    for (int row = 0; row < moments; row++) {
      for (int k = 0; k < count; k++) {
        weights[row][k] = solution.get(k, row);
      }
    }
    return new DelayCurve(middle, middle, weights, weights);
  }

  /**
   * Returns the taps after some differences, from g: differencing smooth taps would lose digits.
   */
  private double[] afterDifferences(double[] g, int differences) {
    double[] result = g.clone();
    for (int k = noiseDifferences; k > differences; k--) {
      for (int m = 1; m < result.length; m++) {
        result[m] += result[m - 1];
      }
    }
    for (int k = noiseDifferences; k < differences; k++) {
      result = Polynomials.product(new double[] {1, -1}, result);
    }
    return result;
  }

  @Override
  public DelayCurve curve() {
    return curve;
  }

  @Override
  public double[] impulseResponse(double[] weights, int length) {
    return Arrays.copyOf(numerator(weights), length);
  }

  @Override
  public ComplexValue response(double[] weights, double omega) {
    return Polynomials.at(numerator(weights), new ComplexValue(Math.cos(omega), -Math.sin(omega)));
  }

  @Override
  public double noiseGain(double[] weights, int differences) {
    double[] response = afterDifferences(Vectors.combine(weights, differenced), differences);
    return Vectors.dot(response, response);
  }

  @Override
  public double moment(double[] weights, int k) {
    double[] h = numerator(weights);
    double sum = 0;
    for (int m = 0; m < taps; m++) {
      sum += Math.pow(m, k) * h[m];
    }
    return sum;
  }

  @Override
  public ComplexValue[] poles() {
    return new ComplexValue[0];
  }

  @Override
  public double[] numerator(double[] weights) {
    return Vectors.combine(weights, shapes);
  }

  @Override
  public Recursion stateSpace(double[] weights) {
    return Recursion.delayLine(numerator(weights));
  }
}
