package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static void assertAngle(double angle, float[] iq, int sample) {
    assertEquals(Math.cos(angle), iq[2 * sample], 1e-7);
    assertEquals(Math.sin(angle), iq[2 * sample + 1], 1e-7);
  }

  @Test
  void followsItsPolynomial() {
    Sweep sweep = new Sweep(1000, 0.7, -120, 35, -4);
    float[] iq = new float[20_004];
    float[] hertz = new float[10_002];
    sweep.generate(iq, hertz, 2, 10_000);
    for (int n = 0; n < 10_000; n++) {
      double t = n / 1000.0;
      double phase = 0.7 + 2 * Math.PI * (-120 * t + 35 * t * t / 2 - 4 * t * t * t / 6);
      assertAngle(phase, iq, n + 2);
      assertEquals(phase, sweep.phaseAt(n), 1e-9);
      assertEquals(-120 + 35 * t - 2 * t * t, hertz[n + 2], 1e-4);
    }
  }

  @Test
  void staysExactAfterATrillionSamples() {
    double frequency = 1234.567;
    double rate = 0.3;
    double acceleration = 1e-3;
    Sweep sweep = new Sweep(48_000, 0, frequency, rate, acceleration);
    long start = 1_000_000_000_123L;
    sweep.skip(start);
    float[] iq = new float[10_000];
    sweep.generate(iq, 0, 5000);
    MathContext wide = new MathContext(80);
    for (int n = 0; n < 5000; n += 7) {
      BigDecimal t = BigDecimal.valueOf(start + n).divide(BigDecimal.valueOf(48_000), wide);
      BigDecimal turns =
          new BigDecimal(acceleration)
              .multiply(t.pow(3))
              .divide(BigDecimal.valueOf(6), wide)
              .add(new BigDecimal(rate / 2).multiply(t.pow(2)))
              .add(new BigDecimal(frequency).multiply(t));
      assertAngle(2 * Math.PI * turns.remainder(BigDecimal.ONE).doubleValue(), iq, n);
    }
  }

  @Test
  void doesNotDependOnHowCallsAreCut() {
    float[][] iq = new float[2][40_000];
    Random cuts = new Random(1);
    for (int run = 0; run < 2; run++) {
      Sweep sweep = new Sweep(1e6, 1, 2e5, 3e6, 4e7);
      sweep.setSnr(3);
      sweep.setSeed(9);
      for (int done = 0; done < 20_000; ) {
        int count = run == 0 ? 20_000 : Math.min(20_000 - done, cuts.nextInt(300));
        sweep.generate(iq[run], done, count);
        done += count;
      }
    }
    assertArrayEquals(iq[0], iq[1]);
  }

  @Test
  void retunesWithoutAJumpInPhase() {
    Sweep sweep = new Sweep(1000, 0, 50, 10, 2);
    float[] iq = new float[2000];
    sweep.generate(iq, 0, 500);
    double phase = sweep.phaseAt(500);
    sweep.setFrequency(-200);
    assertEquals(-200 + 11 + 1, sweep.frequencyAt(1500), 1e-9);
    sweep.setRate(-30);
    sweep.generate(iq, 500, 500);
    assertAngle(phase, iq, 500);
    assertAngle(phase + 2 * Math.PI * (-200 * 0.3 - 15 * 0.09 + 0.027 / 3), iq, 800);
  }

  @Test
  void addsTheNoisePowerAskedFor() {
    Sweep sweep = new Sweep(1, 0, 0, 0, 0);
    sweep.setAmplitude(3);
    sweep.setSnr(10);
    float[] iq = new float[200_000];
    sweep.generate(iq, 0, 100_000);
    double power = 0;
    for (int i = 0; i < iq.length; i += 2) {
      power += (Math.pow(iq[i] - 3, 2) + Math.pow(iq[i + 1], 2)) / 100_000;
    }
    assertEquals(0.9, power, 0.01);
  }

  @Test
  void refusesBadValues() {
    assertThrows(SettingException.class, () -> new Sweep(0, 0, 0, 0, 0));
    assertThrows(SettingException.class, () -> new Sweep(1, 0, Double.NaN, 0, 0));
    Sweep sweep = new Sweep(1, 0, 0, 0, 0);
    assertThrows(SettingException.class, () -> sweep.setSnr(Double.NaN));
    assertThrows(SettingException.class, () -> sweep.setAmplitude(-1));
    assertThrows(SettingException.class, () -> sweep.setRate(Double.POSITIVE_INFINITY));
  }
}
