package org.phasetrack.benchmarks;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.phasetrack.core.Measurement;
import org.phasetrack.core.Samples;
import org.phasetrack.core.Settings;

/** Counts the recordings of noise alone in which a measurement finds a line. */
public final class NoiseStudy {
  private enum Kind {
    WHITE,
    /** Through one pole, which makes a hump from 2% of the band wide to a gentle slope. */
    RESONANT,
    /** Through a sharp filter, 25 dB above the floor beside it. */
    FILTERED,
    /** With crashes of static up to 40 dB high, and steps in level. */
    BURSTY,
    BURSTY_AND_FILTERED
  }

  private static final Kind[] KINDS = Kind.values();

  private NoiseStudy() {}

  /** Takes the number of recordings, by default 1000, and then the first seed. */
  public static void main(String[] args) {
    int count = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    int first = args.length > 1 ? Integer.parseInt(args[1]) : 0;
    Settings settings = Settings.builder().sampleRate(1).build();
    List<Integer> wrong =
        IntStream.range(first, first + count)
            .parallel()
            .filter(seed -> !Measurement.of(Samples.of(noise(seed)), settings).carriers().isEmpty())
            .boxed()
            .toList();
    Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
    wrong.forEach(seed -> counts.merge(KINDS[seed % KINDS.length], 1, Integer::sum));
    System.out.println(
        wrong.size()
            + " of "
            + count
            + " recordings of noise have a line: "
            + counts
            + ", seeds "
            + wrong);
  }

  /** Returns from 10000 to 200000 samples. */
  static float[] noise(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] iq = new float[2 * (int) (1e4 * Math.pow(20, random.nextDouble()))];
    for (int i = 0; i < iq.length; i++) {
      iq[i] = (float) random.nextGaussian();
    }
    return switch (KINDS[seed % KINDS.length]) {
      case WHITE -> iq;
      case RESONANT -> resonant(iq, random);
      case FILTERED -> filtered(iq, random);
      case BURSTY -> bursty(iq, random);
      case BURSTY_AND_FILTERED -> filtered(bursty(iq, random), random);
    };
  }

  private static float[] resonant(float[] iq, SplittableRandom random) {
    double radius = random.nextDouble(0.5, 0.94);
    double angle = random.nextDouble(2 * Math.PI);
    double cos = radius * Math.cos(angle);
    double sin = radius * Math.sin(angle);
    for (int i = 2; i < iq.length; i += 2) {
      iq[i] += (float) (cos * iq[i - 2] - sin * iq[i - 1]);
      iq[i + 1] += (float) (sin * iq[i - 2] + cos * iq[i - 1]);
    }
    return iq;
  }

  private static float[] filtered(float[] iq, SplittableRandom random) {
    double width = random.nextDouble(0.05, 0.5);
    double center = random.nextDouble(-0.5, 0.5);
    float[] out = new float[iq.length];
    for (int m = -64; m <= 64; m++) {
      double tap =
          m == 0
              ? width + 0.056
              : Math.sin(Math.PI * width * m)
                  / (Math.PI * m)
                  * (1 + Math.cos(Math.PI * m / 64))
                  / 2;
      float cos = (float) (tap * Math.cos(2 * Math.PI * center * m));
      float sin = (float) (tap * Math.sin(2 * Math.PI * center * m));
      for (int i = Math.max(0, 2 * m); i < Math.min(iq.length, iq.length + 2 * m); i += 2) {
        out[i] += cos * iq[i - 2 * m] - sin * iq[i - 2 * m + 1];
        out[i + 1] += sin * iq[i - 2 * m] + cos * iq[i - 2 * m + 1];
      }
    }
    return out;
  }

  private static float[] bursty(float[] iq, SplittableRandom random) {
    int samples = iq.length / 2;
    for (int crashes = random.nextInt(3, 60); crashes > 0; crashes--) {
      int length = (int) Math.pow(samples / 20.0, random.nextDouble());
      int from = random.nextInt(samples - length);
      float gain = (float) Math.pow(100, random.nextDouble());
      for (int i = 2 * from; i < 2 * (from + length); i++) {
        iq[i] += gain * (float) random.nextGaussian();
      }
    }
    for (int i = 2 * random.nextInt(samples); i < iq.length; i++) {
      iq[i] *= 3;
    }
    return iq;
  }
}
