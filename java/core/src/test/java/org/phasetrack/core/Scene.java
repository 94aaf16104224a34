package org.phasetrack.core;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** What a receiver sees: seeded noise of unit power, and carriers whose frequency is known. */
final class Scene {
  final double rate;
  final float[] iq;
  private final SplittableRandom random;

  Scene(double rate, double seconds, long seed) {
    this.rate = rate;
    iq = Signals.addNoise(new float[2 * (int) (rate * seconds)], 1, seed);
    random = new SplittableRandom(~seed);
  }

  Scene carrier(double cn0, DoubleUnaryOperator hertz) {
    return carrier(cn0, hertz, t -> 1, t -> 0);
  }

  /** Adds a carrier whose amplitude, and a phase in turns, are also functions of time. */
  Scene carrier(
      double cn0, DoubleUnaryOperator hertz, DoubleUnaryOperator gain, DoubleUnaryOperator turns) {
    double amplitude = Math.sqrt(Math.pow(10, cn0 / 10) / rate);
    double phase = random.nextDouble();
    for (int n = 0; n < iq.length / 2; n++) {
      double angle = 2 * Math.PI * (phase + turns.applyAsDouble(n / rate));
      double size = amplitude * gain.applyAsDouble(n / rate);
      iq[2 * n] += (float) (size * Math.cos(angle));
      iq[2 * n + 1] += (float) (size * Math.sin(angle));
      phase += hertz.applyAsDouble((n + 0.5) / rate) / rate;
    }
    return this;
  }

  /** Returns a function of time that takes a new whole value below a bound, so often a second. */
  DoubleUnaryOperator symbols(double perSecond, int bound) {
    int[] values = random.ints((int) (iq.length / 2.0 / rate * perSecond) + 2, 0, bound).toArray();
    return t -> values[(int) (t * perSecond)];
  }

  /** Passes everything so far through one pole, which makes a hump at a frequency. */
  Scene hump(double hertz, double radius) {
    double cos = radius * Math.cos(2 * Math.PI * hertz / rate);
    double sin = radius * Math.sin(2 * Math.PI * hertz / rate);
    for (int i = 2; i < iq.length; i += 2) {
      iq[i] += (float) (cos * iq[i - 2] - sin * iq[i - 1]);
      iq[i + 1] += (float) (sin * iq[i - 2] + cos * iq[i - 1]);
    }
    return this;
  }

  /** Adds crashes of static, each 30 dB above the noise for a five-hundredth of a second. */
  Scene crashes(int count) {
    int length = 2 * (int) (rate / 500);
    for (int k = 0; k < count; k++) {
      int from = random.nextInt(iq.length - length);
      for (int i = from; i < from + length; i++) {
        iq[i] += (float) (22 * random.nextGaussian());
      }
    }
    return this;
  }

  Track track(String settings) {
    return new Track("sample_rate=" + rate + " " + settings, iq);
  }

  /**
   * How a track did between two times.
   *
   * @param covered the share of the time that it was present
   * @param honest the share of that in which it was within two error bars of the truth
   */
  record Score(double covered, double rms, double honest, double locked) {}

  Score score(Track track, DoubleUnaryOperator hertz, double from, double to) {
    double delay = track.tracker.frequencyDelay();
    int first = (int) (from * rate + delay);
    int end = Math.min(track.length, (int) (to * rate + delay));
    double present = 0;
    double squares = 0;
    double honest = 0;
    for (int n = first; n < end; n++) {
      double error = track.frequency[n] - hertz.applyAsDouble((n - delay) / rate);
      present += track.present[n];
      squares += track.present[n] * error * error;
      honest += Math.abs(error) <= 2 * track.frequencyError[n] ? track.present[n] : 0;
    }
    return new Score(
        present / (end - first),
        Math.sqrt(squares / present),
        honest / present,
        track.lockedShare(first, end));
  }
}
