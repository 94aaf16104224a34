package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.DesignTest.design;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.analysis.FilterTraits;

class FilterTraitsTest {
  @Test
  void movingAverageHasItsTextbookFigures() {
    FilterTraits traits = FilterTraits.of(design("basis=fir;timescale=250;degree=0;noise_order=0"));
    assertEquals(0.44295, 250 * traits.halfPowerBandwidth(), 1e-4);
    assertEquals(0.5, 250 * traits.noiseBandwidth(), 1e-12);
    assertEquals(247, traits.settlingTime());
    assertEquals(0, traits.phaseDeviation(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"timescale=64", "timescale=300;basis=laguerre", "timescale=20;delay=-1"})
  void recursiveFilterAgreesWithItsImpulseResponse(String filter) {
    Design design = design(filter);
    FilterTraits traits = FilterTraits.of(design);
    double[] h = design.impulseResponse(10_000);
    double step = 0;
    int settling = 0;
    double re = 0;
    double im = 0;
    for (int m = 0; m < h.length; m++) {
      step += h[m];
      settling = Math.abs(step - 1) > 0.01 ? m + 1 : settling;
      re += h[m] * Math.cos(2 * Math.PI * traits.halfPowerBandwidth() * m);
      im += h[m] * Math.sin(2 * Math.PI * traits.halfPowerBandwidth() * m);
    }
    assertEquals(settling, traits.settlingTime());
    assertEquals(0.5, re * re + im * im, 1e-9);
  }

  @Test
  void filterThatPassesEverythingHasTheWholeBand() {
    Design identity = design("basis=fir;timescale=4;degree=3;delay=0");
    assertEquals(0.5, FilterTraits.of(identity).halfPowerBandwidth(), 1e-12);
  }

  @Test
  void estimatorIsNearlyLinearInPhaseAndPredictorIsNot() {
    Design design = design("timescale=64");
    assertTrue(Math.toDegrees(FilterTraits.of(design).phaseDeviation()) < 3);
    assertTrue(Math.toDegrees(FilterTraits.of(design.predictor()).phaseDeviation()) > 10);
  }
}
