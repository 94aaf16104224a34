package org.phasetrack.core.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** One suite for the plain kernels and their twins, against arithmetic in doubles. */
class KernelsTest {
  static final List<Kernels> BOTH = List.of(new ScalarKernels("test"), Kernels.FASTEST);

  private static final int ODD = 203;

  private final double[] lanes = new double[Kernels.PAD];
  private final SplittableRandom random = new SplittableRandom(1);

  private Planar noise(int count) {
    Planar samples = new Planar(count);
    for (int j = 0; j < count; j++) {
      samples.re[j] = (float) random.nextGaussian();
      samples.im[j] = (float) random.nextGaussian();
    }
    return samples;
  }

  private double[] doubles(int count) {
    return Arrays.copyOf(random.doubles(count, -1, 1).toArray(), count + 3 * Kernels.PAD);
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void arctangentIsWithinItsStatedError(Kernels kernels) {
    int count = 1 << 20;
    Planar circle = new Planar(count);
    for (int j = 0; j < count; j++) {
      double size = Math.pow(10, random.nextInt(-30, 30));
      circle.re[j] = (float) (size * Math.cos(2 * Math.PI * j / count));
      circle.im[j] = (float) (size * Math.sin(2 * Math.PI * j / count));
    }
    float[] turns = new float[count + Kernels.PAD];
    kernels.angles(circle.re, circle.im, 0, count, 0, turns);
    double worst = 0;
    double squares = 0;
    for (int j = 0; j < count; j++) {
      double exact = Math.atan2(circle.im[j], circle.re[j]);
      double error = Math.IEEEremainder(Turns.RADIANS * turns[j] - exact, Turns.RADIANS);
      worst = Math.max(worst, Math.abs(error));
      squares += error * error;
    }
    assertEquals(0, worst, 6e-7);
    assertEquals(0, Math.sqrt(squares / count), 2e-7);
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void zeroAndGatedSamplesHaveAngleZero(Kernels kernels) {
    float[] re = Arrays.copyOf(new float[] {0, -0f, -0f, 0, 0}, 40);
    float[] im = Arrays.copyOf(new float[] {0, 0, -0f, 0.3f, 0.5f}, 40);
    float[] turns = new float[40];
    kernels.angles(re, im, 0, 5, 0, turns);
    assertArrayEquals(new float[] {0, 0, 0, 0.25f, 0.25f}, Arrays.copyOf(turns, 5), 1e-7f);
    kernels.angles(re, im, 0, 5, 0.35f, turns);
    assertArrayEquals(new float[] {0, 0, 0, 0, 0.25f}, Arrays.copyOf(turns, 5), 1e-7f);
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void splitUndoesJoinAndDropsBadValues(Kernels kernels) {
    Planar samples = noise(ODD);
    float[] iq = new float[2 * (ODD + 3)];
    kernels.join(samples.re, samples.im, ODD, iq, 3);
    iq[8] = Float.NaN;
    iq[iq.length - 1] = Float.NEGATIVE_INFINITY;
    iq[47] = 2e30f;
    samples.re[1] = 0;
    samples.im[ODD - 1] = 0;
    samples.im[20] = 0;
    Planar again = new Planar(ODD);
    kernels.split(iq, 3, ODD, again.re, again.im);
    assertArrayEquals(samples.re, again.re);
    assertArrayEquals(samples.im, again.im);
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void rotateTurnsScalesAndClips(Kernels kernels) {
    Planar in = noise(ODD + 5);
    float[] turns = new float[ODD + Kernels.PAD];
    for (int j = 0; j < ODD; j++) {
      turns[j] = j / (ODD - 1f) - 0.5f;
    }
    Planar z = new Planar(ODD);
    kernels.rotate(in.re, in.im, 5, turns, 0, ODD, 2, 3, z.re, z.im);
    for (int j = 0; j < ODD; j++) {
      double re = in.re[5 + j];
      double im = in.im[5 + j];
      double size = Math.hypot(re, im) * Math.min(2, 3 / (Math.abs(re) + Math.abs(im)));
      double angle = Math.atan2(im, re) - Turns.RADIANS * turns[j];
      assertEquals(size * Math.cos(angle), z.re[j], 2e-6 * size);
      assertEquals(size * Math.sin(angle), z.im[j], 2e-6 * size);
    }
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void curvesAndResidualsAreEvaluated(Kernels kernels) {
    for (int variant = 0; variant < 12; variant++) {
      Polynomial p = new Polynomial().set(0.3, 0.2137, 1e-3, -1e-6, 1e-9);
      double[] curve = p.truncate(variant % 2 == 0 ? 4 : 2).copyTo(new double[Kernels.CURVE_SIZE]);
      double[] residual = variant < 3 ? Chunk.newResidual() : doubles(ODD + Chunk.LEAD);
      double[] taps = new double[][] {{0, 1, 0}, {0.5, 0, -0.5}, {1, -2, 1}}[variant % 3];
      System.arraycopy(taps, 0, curve, Kernels.TAPS, 3);
      curve[Kernels.PERIOD] = variant % 4;
      curve[Kernels.SCALE] = 3;
      curve[Kernels.OFFSET] = variant;
      double[] wide = doubles(ODD);
      float[] narrow = noise(ODD).re;
      kernels.evaluate(curve, residual, 3, ODD, null, wide, 1);
      kernels.evaluate(curve, residual, 3, ODD, narrow, null, 1);
      for (int j = 3; j < ODD; j++) {
        double sum = p.at(j);
        for (int back = 0; back < 3; back++) {
          sum += taps[back] * residual[Chunk.LEAD + j - back];
        }
        assertEquals(variant + 3 * Turns.wrap(sum, variant % 4), wide[j - 2], 1e-12);
        assertEquals((float) wide[j - 2], narrow[j - 2]);
      }
      kernels.residuals(narrow, -2, curve, 3, ODD, wide, 2);
      for (int j = 3; j < ODD; j++) {
        assertEquals(Turns.wrap(narrow[j - 2] - p.at(j)), wide[2 + j], 1e-12);
      }
      kernels.fractions(curve, 3, ODD, narrow, 1);
      for (int j = 3; j < ODD; j++) {
        assertEquals(Turns.wrap(p.at(j)), narrow[j - 2], 1e-7);
      }
      kernels.widen(narrow, 0.1, 3, ODD, wide, 2);
      assertEquals(0.1 * narrow[ODD - 1], wide[ODD + 1]);
    }
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void productsAreSummed(Kernels kernels) {
    double[] taps = doubles(37);
    double[] in = doubles(ODD + 40);
    double[] out = Chunk.newResidual();
    kernels.correlate(taps, 37, in, 1, 2, ODD, out);
    for (int j = 2; j < ODD; j++) {
      double sum = 0;
      for (int m = 0; m < 37; m++) {
        sum += taps[m] * in[1 + j + m];
      }
      assertEquals(sum, out[Chunk.LEAD + j], 1e-12);
      assertEquals(
          sum, kernels.dot(taps, Arrays.copyOfRange(in, 1 + j, 101 + j), 37, lanes), 1e-12);
    }
    Planar a = noise(37);
    Planar b = noise(60);
    Planar product = new Planar(2);
    kernels.decimate(a.re, a.im, 37, b.re, b.im, 1, 2, 2, product.re, product.im);
    double re = 0;
    double im = 0;
    for (int m = 0; m < 37; m++) {
      re += a.re[m] * b.re[3 + m] - a.im[m] * b.im[3 + m];
      im += a.re[m] * b.im[3 + m] + a.im[m] * b.re[3 + m];
    }
    assertEquals(re, product.re[1], 1e-5);
    assertEquals(im, product.im[1], 1e-5);
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void stepsAreMultiplied(Kernels kernels) {
    int rows = kernels.rows();
    for (int order : new int[] {2, 5, 10}) {
      double[][] columns = new double[Chunk.STEP + order][];
      Arrays.setAll(columns, k -> doubles(2 * rows));
      int padded = Math.max(Chunk.LEAST_ORDER, order);
      double[] in = doubles(ODD);
      double[] states = doubles(Chunk.newStates().length);
      double[][] out = {Chunk.newResidual(), Chunk.newResidual()};
      long[] a = kernels.pack(columns, 0, padded);
      long[] b = kernels.pack(columns, rows, padded);
      kernels.multiply(a, out[0], 3, b, out[1], 3, padded, states, in, 11, ODD);
      for (int j = 8; j < ODD; j += Chunk.STEP) {
        for (int row = 0; row < 2 * rows; row++) {
          double sum = 0;
          for (int k = 0; k < columns.length; k++) {
            sum += columns[k][row] * (k < 8 ? in[j + k] : states[j + Chunk.place(k - 8)]);
          }
          assertEquals(sum, out[row / rows][3 + j + row % rows], 1e-12);
        }
      }
    }
  }

  @ParameterizedTest
  @FieldSource("BOTH")
  void errorsAndLevelsAreMeasured(Kernels kernels) {
    double[] in = doubles(64);
    double[] predicted = Chunk.newResidual();
    System.arraycopy(in, 0, predicted, Chunk.LEAD, 64);
    predicted[Chunk.LEAD + 61] += 0.6;
    double[][] before = {in.clone(), predicted.clone()};
    assertTrue(kernels.strays(in, 0, predicted, 3, 62, 0.5));
    double peak = Arrays.stream(in, 8, 64).map(Math::abs).max().orElseThrow();
    assertEquals(peak, kernels.peak(in, 8, 64, lanes), 1e-6);
    assertFalse(kernels.strays(in, 0, predicted, 0, 64, 0.7));
    assertEquals(0.36, kernels.squaredError(in, 0, predicted, Chunk.LEAD, 64, lanes), 1e-12);
    assertArrayEquals(before, new double[][] {in, predicted}, "a kernel wrote to its input");
    for (int count : new int[] {8, 16, 512}) {
      Planar z = noise(count);
      double[] expected = new double[3];
      for (int j = 0; j < count; j++) {
        expected[0] += z.re[j] - 1;
        expected[1] += z.im[j];
        expected[2] += Math.pow(z.re[j] - 1, 2) + Math.pow(z.im[j], 2);
      }
      float[] sums = new float[3];
      kernels.sum(z.re, z.im, 0, count, sums);
      assertArrayEquals(expected, new double[] {sums[0], sums[1], sums[2]}, 1e-5 * count);
    }
  }
}
