package org.phasetrack.simulation;

import java.util.SplittableRandom;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Sweep;

/** One run's samples: a signal of unit size and random starting phase, in noise. */
public final class Waveform {
  private final Noise noise;
  private final double deviation;
  private final SplittableRandom random;
  private final double phase;
  private final Sweep sweep;

  /** Starts a run. The seed fixes the phase and the noise; the SNR, in dB, only scales it. */
  public Waveform(Signal signal, Noise noise, double snr, long seed) {
    this.noise = noise;
    deviation = Math.sqrt(ErrorBudget.angleVariance(snr));
    random = new SplittableRandom(seed);
    phase = random.nextDouble(2 * Math.PI);
    sweep = signal.sweep(phase);
    if (noise == Noise.GAUSSIAN) {
      sweep.setSnr(snr);
      sweep.setSeed(random.nextLong());
    }
  }

  /** Returns the phase at sample 0. */
  double phase() {
    return phase;
  }

  /** Writes the next samples as interleaved I and Q. */
  public void generate(float[] iq, int count) {
    sweep.generate(iq, 0, count);
    if (noise == Noise.UNIFORM) {
      for (int i = 0; i < 2 * count; i++) {
        iq[i] += (float) (Math.sqrt(12) * deviation * (random.nextDouble() - 0.5));
      }
    } else if (noise == Noise.ANGLE) {
      for (int i = 0; i < 2 * count; i += 2) {
        double angle = deviation * random.nextGaussian();
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        float re = iq[i];
        iq[i] = (float) (re * cos - iq[i + 1] * sin);
        iq[i + 1] = (float) (re * sin + iq[i + 1] * cos);
      }
    }
  }
}
