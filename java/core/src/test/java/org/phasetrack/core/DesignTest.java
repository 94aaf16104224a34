package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.design.ComplexValue;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.design.Polynomials;
import org.phasetrack.core.internal.design.Vectors;

class DesignTest {
  /** Reads settings such as {@code timescale=64;degree=1}. */
  static Settings settings(String text) {
    Settings.Builder builder = Settings.builder();
    for (String pair : text.split(";", -1)) {
      builder.set(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    return builder.build();
  }

  static Design design(String text) {
    return Design.of(settings(text));
  }

  private static double moment(double[] h, int k, double unit) {
    double sum = 0;
    for (int m = 0; m < h.length; m++) {
      sum += Math.pow(m / unit, k) * h[m];
    }
    return sum;
  }

  @Test
  void randomDesignsAgreeWithTheirOwnImpulseResponses() {
    Random random = new Random(5);
    for (int run = 0; run < 300; run++) {
      int degree = random.nextInt(5);
      int timescale = 6 + random.nextInt(random.nextBoolean() ? 10 : 200);
      Settings settings =
          Settings.builder()
              .basis(List.of(Basis.values()).get(random.nextInt(3)))
              .timescale(timescale)
              .degree(degree)
              .noiseOrder(random.nextInt(5))
              .poles(degree + 2 + random.nextInt(9 - degree))
              .set("nyquist", List.of("free", "flat", "null").get(random.nextInt(3)))
              .build();
      FilterDesign design = FilterDesign.of(settings.filter());
      design = random.nextBoolean() ? design : design.predictor();
      String name = settings + " at " + design.delay();
      double[] h = design.impulseResponse(40 * timescale);
      for (int k = 0; k <= 4; k++) {
        double moment = design.moment(k) / Math.pow(timescale, k);
        assertEquals(moment, moment(h, k, timescale), 1e-7 * (1 + Math.abs(moment)), name);
      }
      double[] g = h;
      for (int k = 0; k <= 2; k++) {
        assertEquals(1, Vectors.dot(g, g) / design.noiseGain(k), 1e-8, name);
        g = Polynomials.product(g, new double[] {1, -1});
      }
      ComplexValue response = design.frequencyResponse(0.05 / Math.PI);
      assertEquals(
          response.re(),
          IntStream.range(0, h.length).mapToDouble(m -> h[m] * Math.cos(0.1 * m)).sum(),
          1e-8,
          name);
      assertEquals(
          response.im(),
          IntStream.range(0, h.length).mapToDouble(m -> -h[m] * Math.sin(0.1 * m)).sum(),
          1e-8,
          name);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"bessel", "laguerre"})
  void everyCombinationScalesWithTheLongestTimescales(String basis) {
    for (int poles = 1; poles <= 10; poles++) {
      for (int code = 0; code < 5 * Math.min(5, poles); code++) {
        String text =
            "basis=%s;poles=%d;degree=%d;noise_order=%d"
                .formatted(basis, poles, code / 5, code % 5);
        Design longest = design(text + ";timescale=1e6");
        Design half = design(text + ";timescale=5e5");
        assertEquals(2, longest.delay() / half.delay(), 1e-3, text);
        assertEquals(2, half.noiseGain(0) / longest.noiseGain(0), 1e-3, text);
        assertEquals(half.delayCandidates().length, longest.delayCandidates().length, text);
        assertEquals(1, design(text + ";timescale=4").delayCandidates().length % 2, text);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0,1,64", "2,3,65", "4,4,65536", "3,0,4"})
  void firTapsAreATaperTimesAPolynomial(int degree, int noiseOrder, int taps) {
    Design design =
        design(
                "basis=fir;timescale=%d;degree=%d;noise_order=%d"
                    .formatted(taps, degree, noiseOrder))
            .predictor();
    double[][] columns = new double[degree + 1][taps];
    for (int m = 0; m < taps; m++) {
      columns[0][m] = 1;
      for (int j = 1; j <= noiseOrder; j++) {
        columns[0][m] *= (m + j) * (taps - 1.0 - m + j) / taps / taps;
      }
      for (int k = 1; k <= degree; k++) {
        columns[k][m] = columns[k - 1][m] * (2.0 * m / taps - 1);
      }
    }
    DMatrixRMaj h = new DMatrixRMaj(design.numerator());
    DMatrixRMaj basis = CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null);
    DMatrixRMaj fit = new DMatrixRMaj(degree + 1, 1);
    CommonOps_DDRM.solve(basis, h, fit);
    double peak = CommonOps_DDRM.elementMaxAbs(h);
    assertArrayEquals(Vectors.combine(fit.data, columns), h.data, 1e-9 * peak);
    for (int k = 0; k <= degree; k++) {
      assertEquals(Math.pow(design.delay() / taps, k), moment(h.data, k, taps), 1e-11);
    }
  }

  /** Solves 4.10 directly over any basis of impulse responses, which works for short filters. */
  private static double[] lagrange(double[][] basis, double[] lags, double delay, String nyquist) {
    int n = basis.length;
    int constraints = nyquist.equals("free") ? 3 : 4;
    DMatrixRMaj system = new DMatrixRMaj(n + constraints, n + constraints);
    DMatrixRMaj wanted = new DMatrixRMaj(n + constraints, 1);
    int length = basis[0].length;
    for (int i = 0; i < n; i++) {
      for (int m = 0; m < length; m++) {
        for (int j = 0; j < n; j++) {
          for (int l = Math.max(0, m - lags.length + 1);
              l < Math.min(length, m + lags.length);
              l++) {
            system.add(i, j, basis[i][m] * lags[Math.abs(m - l)] * basis[j][l]);
          }
        }
        for (int k = 0; k < constraints; k++) {
          double row = k < 3 ? Math.pow(m, k) : Math.pow(-1, m) * (nyquist.equals("flat") ? m : 1);
          system.add(i, n + k, row * basis[i][m]);
          system.add(n + k, i, row * basis[i][m]);
          wanted.set(n + k, k < 3 ? Math.pow(delay, k) : 0);
        }
      }
    }
    DMatrixRMaj solution = new DMatrixRMaj(n + constraints, 1);
    CommonOps_DDRM.solve(system, wanted, solution);
    return Vectors.combine(Arrays.copyOf(solution.data, n), basis);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "2 -1", "1 0.6 0.2 -0.05", "20 -15 6 -1", "3 -0.5 -1", "2 1"})
  void matchesLagrangesSolutionForAnyNoiseAndNyquistConstraint(String autocorrelation) {
    double[] lags =
        Arrays.stream(autocorrelation.split(" ")).mapToDouble(Double::valueOf).toArray();
    for (Basis basis : Basis.values()) {
      for (String nyquist : new String[] {"free", "flat", "null"}) {
        String text = "timescale=9;delay=2.5;basis=%s;nyquist=%s;noise_autocorrelation=%s";
        Design design = design(text.formatted(basis, nyquist, autocorrelation));
        double[] a = design.denominator();
        double[][] shifts = new double[basis == Basis.FIR ? 9 : 5][200];
        for (int k = 0; k < shifts.length; k++) {
          shifts[k][k] = 1;
          feedBack(a, shifts[k]);
        }
        double[] expected = lagrange(shifts, lags, 2.5, nyquist);
        assertArrayEquals(expected, design.impulseResponse(200), 1e-7, basis + " " + nyquist);
        double[] direct = Arrays.copyOf(design.numerator(), 200);
        feedBack(a, direct);
        assertArrayEquals(expected, direct, 1e-7);
      }
    }
  }

  private static void feedBack(double[] a, double[] x) {
    for (int m = 0; m < x.length; m++) {
      for (int j = 1; j < a.length && j <= m; j++) {
        x[m] -= a[j] * x[m - j];
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=1e6", "timescale=65535;basis=fir"})
  void longFiltersTakeAnAutocorrelationAndANull(String filter) {
    Design byOrder = design(filter);
    Design byLags = design(filter + ";noise_order=0;noise_autocorrelation=1 -0.75 0.3 -0.05");
    assertEquals(1, byLags.noiseGain(3) / byOrder.noiseGain(3), 1e-9);
    Design free = design(filter + ";noise_order=0");
    Design nulled = design(filter + ";noise_order=0;nyquist=null");
    assertTrue(nulled.frequencyResponse(0.5).abs() < 1e-6 * free.frequencyResponse(0.5).abs());
    assertEquals(1, nulled.frequencyResponse(0).re(), 1e-12);
    assertTrue(nulled.noiseGain(0) < 1.2 * free.noiseGain(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=4", "timescale=30000;poles=10", "timescale=20;basis=fir"})
  void stateSpaceGivesTheImpulseResponse(String filter) {
    Design design = design(filter);
    StateSpace system = design.stateSpace();
    double[][] transition = system.transition();
    double[] output = system.output();
    double[] state = system.input();
    for (double h : design.impulseResponse(100_000)) {
      assertEquals(h, Vectors.dot(output, state), 1e-13);
      double[] previous = state.clone();
      Arrays.setAll(state, i -> Vectors.dot(transition[i], previous));
    }
    StateSpace other = design(filter + ";degree=1;noise_order=0;delay=-1").stateSpace();
    assertArrayEquals(transition, other.transition());
    assertArrayEquals(system.input(), other.input());
  }

  @Test
  void laguerreRepeatsOnePole() {
    Design design = design("timescale=50;basis=laguerre;poles=4");
    assertEquals(4, design.poles().size());
    design.poles().forEach(p -> assertEquals(Math.exp(-2 * Math.PI / 50), p.re(), 1e-15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"basis=bessel", "basis=fir", "basis=laguerre", "degree=3;poles=6"})
  void choosesAmongStationaryDelays(String filter) {
    String text = "timescale=64;noise_order=2;" + filter;
    FilterDesign design = FilterDesign.of(settings(text).filter());
    double[] delays = design.delayCandidates();
    assertTrue(delays.length >= 3);
    assertEquals(delays[0], design(text + ";delay=shortest").delay());
    double least = design(text + ";delay=quietest").noiseGain(2);
    for (double delay : delays) {
      double gain = design.withDelay(delay).noiseGain(2);
      double before = design.withDelay(delay - 1e-3).noiseGain(2);
      assertEquals(before, design.withDelay(delay + 1e-3).noiseGain(2), 1e-9 * gain);
      assertTrue(least <= gain * (1 + 1e-6));
    }
  }

  @Test
  void degreeZeroIsItsOwnPredictor() {
    Design design = design("timescale=64;degree=0");
    assertSame(design, design.predictor());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timescale=64;degree=4;poles=3 | poles from 5 to 10, not 3",
        "timescale=64;degree=4;poles=3 | degree from 0 to 2",
        "timescale=64;degree=4;nyquist=null | poles from 6 to 10",
        "timescale=4;degree=4;basis=fir | timescale from 5 to 65536",
        "timescale=64;degree=0;delay=3 | degree from 1 to 4",
        "sample_rate=100;bandwidth=26 | to 25 Hz",
        "timescale=NaN | not a finite number",
        "timescale=64;noise_autocorrelation=1 0.9 | negative power",
        "timescale=64;noise_autocorrelation=0 0 | must start with the variance",
        "timescale=64;noise_autocorrelation=252 -210 120 -45 10 -1 | the most is 4"
      })
  void refusesWithTheReasonAndRange(String text, String words) {
    String message = assertThrows(SettingException.class, () -> design(text)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void aLongDelayLineIsNotWrittenAsAMatrix() {
    StateSpace system = design("timescale=4096;basis=fir").stateSpace();
    assertEquals(4096, system.output().length);
    assertThrows(IllegalStateException.class, system::transition);
  }
}
