package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Designs against the paper's printed tables, and against 80-digit arithmetic. */
class DesignReferenceTest {
  private static Design design(
      String basis, String degree, String noiseOrder, String timescale, String poles) {
    return Design.of(
        Settings.parse(
            Map.of(
                "basis", basis,
                "degree", degree,
                "noise_order", noiseOrder,
                "timescale", timescale,
                "poles", poles == null ? "" : poles)));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/paper-tables.csv", numLinesToSkip = 1)
  void reproducesThePapersTables(
      String id,
      String basis,
      String degree,
      String noiseOrder,
      String timescale,
      double delay,
      double gain0,
      Double gain1,
      double ownGain) {
    Design design = design(basis, degree, noiseOrder, timescale, null);
    assertEquals(delay, design.delay(), 0.005, id);
    assertEquals(1, design.noiseGain(0) / gain0, 0.003, id);
    assertEquals(1, design.noiseGain(Integer.parseInt(noiseOrder)) / ownGain, 0.003, id);
    if (gain1 != null) {
      assertEquals(1, design.noiseGain(1) / gain1, 0.003, id);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/exact-designs.csv", numLinesToSkip = 1)
  void matchesExactArithmeticToNineDigits(
      String basis,
      String degree,
      String noiseOrder,
      String timescale,
      String poles,
      double delay,
      double gain0,
      double gain1,
      double predictorGain,
      String candidates) {
    Design design = design(basis, degree, noiseOrder, timescale, poles);
    assertEquals(1, design.delay() / delay, 1e-9);
    assertEquals(1, design.noiseGain(0) / gain0, 1e-9);
    assertEquals(1, design.noiseGain(1) / gain1, 1e-9);
    assertEquals(1, design.predictor().noiseGain(0) / predictorGain, 1e-9);
    String[] expected = candidates.split(" ", -1);
    double[] found = design.delayCandidates();
    // For FIR filters the file lists only the middle tap, of several stationary points.
    assertTrue(basis.equals("fir") || found.length == expected.length, Arrays.toString(found));
    int skipped = (found.length - expected.length) / 2;
    for (int i = 0; i < expected.length; i++) {
      assertEquals(1, found[skipped + i] / Double.parseDouble(expected[i]), 1e-9);
    }
  }
}
