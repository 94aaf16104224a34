package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.DesignTest.design;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.analysis.Coefficients;

class CoefficientsTest {
  @ParameterizedTest
  @ValueSource(strings = {"bessel", "laguerre"})
  void sectionsGiveTheImpulseResponseOfEveryShape(String basis) {
    for (int poles = 1; poles <= 10; poles++) {
      for (int degree = 0; degree < Math.min(5, poles); degree++) {
        for (int noise = 0; noise <= 4; noise++) {
          String filter =
              "timescale=40;basis=%s;poles=%s;degree=%s;noise_order=%s"
                  .formatted(basis, poles, degree, noise);
          Design estimator = design(filter);
          for (Design design : new Design[] {estimator, estimator.predictor()}) {
            assertArrayEquals(
                design.impulseResponse(200),
                impulse(Coefficients.sections(design), 200),
                1e-8,
                filter);
          }
        }
      }
    }
  }

  private static double[] impulse(double[][] sections, int length) {
    double[] x = new double[length + 2];
    x[2] = 1;
    for (double[] s : sections) {
      double[] y = new double[x.length];
      for (int n = 2; n < x.length; n++) {
        y[n] = s[0] * x[n] + s[1] * x[n - 1] + s[2] * x[n - 2] - s[4] * y[n - 1] - s[5] * y[n - 2];
      }
      x = y;
    }
    return Arrays.copyOfRange(x, 2, x.length);
  }

  @Test
  void recursiveResponseIsCutWhereAFloatNoLongerShowsIt() {
    double[] taps = Coefficients.taps(design("timescale=64"));
    assertEquals(1, Arrays.stream(taps).sum(), 1e-8);
    assertTrue(taps.length < 12 * 64, taps.length + " taps");
  }

  @Test
  void directFormFailsLongBeforeSections() {
    assertTrue(Coefficients.directFormError(design("timescale=64")) < 1e-8);
    Design narrow = design("timescale=16384");
    assertTrue(Coefficients.directFormError(narrow) > 0.1);
    assertTrue(Coefficients.sectionsError(narrow) < 1e-7);
  }

  @Test
  void formsThatDoNotExistAreRefusedWithAnother() {
    Design fir = design("basis=fir;timescale=64");
    assertTrue(
        assertThrows(SettingException.class, () -> Coefficients.sections(fir))
            .getMessage()
            .contains("taps"));
    Design narrow = design("timescale=4e5");
    assertTrue(
        assertThrows(SettingException.class, () -> Coefficients.taps(narrow))
            .getMessage()
            .contains("sections"));
  }
}
