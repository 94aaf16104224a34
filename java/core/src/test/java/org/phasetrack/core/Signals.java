package org.phasetrack.core;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** Test signals and settings, at one sample a second unless the settings say otherwise. */
final class Signals {
  static final double CLEAN = Double.POSITIVE_INFINITY;

  private Signals() {}

  /** Reads "name=value" pairs between spaces. */
  static Settings settings(String pairs) {
    Map<String, String> values = new HashMap<>(Map.of("sample_rate", "1"));
    for (String pair : pairs.strip().split(" +", -1)) {
      int equals = pair.indexOf('=');
      values.put(pair.substring(0, equals), pair.substring(equals + 1));
    }
    return Settings.parse(values);
  }

  /** The paper's SNR is over the variance of one component. */
  static double fromPaper(double decibels) {
    return decibels - 10 * Math.log10(2);
  }

  static Sweep sweep(double frequency, double rate, double decibels, long seed) {
    return noisy(new Sweep(1, 0.3 + seed % 6, frequency, rate, 0), decibels, seed);
  }

  static Sweep noisy(Sweep sweep, double decibels, long seed) {
    sweep.setSnr(decibels);
    sweep.setSeed(seed);
    return sweep;
  }

  static float[] samples(Sweep sweep, int count) {
    float[] iq = new float[2 * count];
    sweep.generate(iq, 0, count);
    return iq;
  }

  /** Adds complex Gaussian noise of this power. */
  static float[] addNoise(float[] iq, double power, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < iq.length; i++) {
      iq[i] += (float) (Math.sqrt(power / 2) * random.nextGaussian());
    }
    return iq;
  }

  static float[] add(float[] iq, float[] other) {
    for (int i = 0; i < iq.length; i++) {
      iq[i] += other[i];
    }
    return iq;
  }

  static float[] scale(float[] iq, int from, int to, double factor) {
    for (int i = 2 * from; i < 2 * to; i++) {
      iq[i] = (float) (iq[i] * factor);
    }
    return iq;
  }

  static void turn(float[] iq, int from, int to, double radians) {
    double cos = Math.cos(radians);
    double sin = Math.sin(radians);
    for (int i = 2 * from; i < 2 * to; i += 2) {
      float re = iq[i];
      iq[i] = (float) (re * cos - iq[i + 1] * sin);
      iq[i + 1] = (float) (re * sin + iq[i + 1] * cos);
    }
  }
}
