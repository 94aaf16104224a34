package org.phasetrack.core;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Signals that have misled the tracker. Frequencies are in cycles per sample. */
final class HardSignals {
  private HardSignals() {}

  static float[] tone(double frequency, int count, IntToDoubleFunction amplitude) {
    float[] iq = new float[2 * count];
    for (int n = 0; n < count; n++) {
      double angle = 2 * Math.PI * (frequency * n % 1);
      double size = amplitude.applyAsDouble(n);
      iq[2 * n] = (float) (size * Math.cos(angle));
      iq[2 * n + 1] = (float) (size * Math.sin(angle));
    }
    return iq;
  }

  /** Noise behind a sharp filter, such as a receiver's. */
  static float[] bandNoise(double middle, double width, int count, long seed) {
    int half = (int) (10 / width);
    double[] taps = new double[2 * half + 1];
    for (int k = -half; k <= half; k++) {
      double sinc = k == 0 ? width : Math.sin(Math.PI * width * k) / (Math.PI * k);
      taps[k + half] = sinc * (0.54 + 0.46 * Math.cos(Math.PI * k / half));
    }
    float[] white = Signals.addNoise(new float[2 * (count + taps.length)], 1, seed);
    return filterAndShift(white, taps, middle, count);
  }

  /** Random PSK with root-raised-cosine pulses of roll-off 0.35, and a power of about 1. */
  static float[] psk(int points, int perSymbol, double frequency, int count, long seed) {
    double[] taps = new double[11 * perSymbol];
    for (int k = 0; k < taps.length; k++) {
      double t = (k - taps.length / 2 + 1e-6) / perSymbol;
      taps[k] =
          (Math.sin(Math.PI * t * 0.65) + 1.4 * t * Math.cos(Math.PI * t * 1.35))
              / (Math.PI * t * (1 - 1.96 * t * t));
    }
    SplittableRandom random = new SplittableRandom(seed);
    float[] symbols = new float[2 * (count + taps.length)];
    for (int i = 0; i < symbols.length; i += 2 * perSymbol) {
      double angle = 2 * Math.PI * random.nextInt(points) / points;
      symbols[i] = (float) Math.cos(angle);
      symbols[i + 1] = (float) Math.sin(angle);
    }
    return filterAndShift(symbols, taps, frequency, count);
  }

  private static float[] filterAndShift(float[] x, double[] taps, double frequency, int count) {
    float[] iq = new float[2 * count];
    for (int n = 0; n < count; n++) {
      for (int k = 0; k < taps.length; k++) {
        iq[2 * n] += (float) taps[k] * x[2 * (n + k)];
        iq[2 * n + 1] += (float) taps[k] * x[2 * (n + k) + 1];
      }
      Signals.turn(iq, n, n + 1, 2 * Math.PI * (frequency * n % 1));
    }
    return iq;
  }
}
