package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyticSignalTest {
  private static AnalyticSignal filter(double timescale) {
    return new AnalyticSignal(Settings.builder().timescale(timescale).build());
  }

  private static float[] cosine(int length, double cycles, double offset) {
    float[] real = new float[length];
    for (int n = 0; n < length; n++) {
      real[n] = (float) (offset + Math.cos(2 * Math.PI * cycles * n + 1));
    }
    return real;
  }

  private static float[] run(AnalyticSignal filter, float[] real, int longestCut) {
    SplittableRandom random = new SplittableRandom(1);
    float[] all = new float[2 * real.length];
    float[] iq = new float[2 * (longestCut + filter.latency())];
    int written = 0;
    for (int at = 0, cut; written < real.length; at += cut) {
      cut = Math.min(real.length - at, 1 + random.nextInt(longestCut));
      float[] piece = Arrays.copyOfRange(real, at, at + cut);
      int count = cut > 0 ? filter.process(piece, cut, iq) : filter.finish(iq);
      assertTrue(cut > 0 || written + count == real.length, "as many come out as went in");
      System.arraycopy(iq, 0, all, 2 * written, 2 * count);
      written += count;
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"128, 0.0078125", "128, 0.125", "128, 0.4921875", "1000, 0.001", "4096, 0.49975"})
  void cosineBecomesItsExponentialWithNoDelayOrOffset(double timescale, double cycles) {
    float[] iq = run(filter(timescale), cosine(80_000, cycles, 30), 5000);
    for (int n = 17_000; n < 63_000; n++) {
      assertEquals(Math.cos(2 * Math.PI * cycles * n + 1), iq[2 * n], 1e-4);
      assertEquals(Math.sin(2 * Math.PI * cycles * n + 1), iq[2 * n + 1], 1e-4);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 511, 512, 3072, 3584, 3585, 10_000})
  void offsetChangesNothingEvenAtTheEnds(int length) {
    AnalyticSignal filter = filter(64);
    float[] plain = run(filter, cosine(length, 0.1, 0), 700);
    assertArrayEquals(plain, run(filter, cosine(length, 0.1, 100), 700), 1e-4f);
    assertArrayEquals(plain, run(filter, cosine(length, 0.1, 0), 3), "however it is cut");
  }

  @Test
  void constantGivesExactSilence() {
    float[] constant = new float[9000];
    Arrays.fill(constant, 0.3f);
    assertArrayEquals(new float[18_000], run(filter(64), constant, 999), 1e-30f);
  }

  @Test
  void notANumberSpoilsOnlyItsNeighbours() {
    float[] real = cosine(9000, 0.1, 5);
    float[] clean = run(filter(64), real, 999);
    real[4000] = Float.NaN;
    real[4001] = Float.POSITIVE_INFINITY;
    float[] spoilt = run(filter(64), real, 999);
    for (int i = 0; i < clean.length; i++) {
      assertEquals(clean[i], spoilt[i], Math.abs(i / 2 - 4000) < 100 ? 3 : 0.02);
    }
  }
}
