package org.phasetrack.core.internal.reduce;

/**
 * The design of a {@link Reducer}: a quadratic B-spline that sums each block of samples to one, and
 * then binomial filters of order six that each halve the rate.
 *
 * <p>B-splines have nulls of a high order at every multiple of their output's rate, which is just
 * where a neighbour would alias onto the carrier. With two halvings or more, the whole is 74 dB
 * down from 0.8 of its output's rate, and its delay is under three outputs.
 *
 * @param block 1, for no first stage, or a multiple of 8
 */
public record Reduction(int block, int halvings) {
  public static final Reduction NONE = new Reduction(1, 0);

  /** The least factor that has both a first stage and two halvings. */
  public static final int LEAST_FACTOR = 32;

  /** The factor stays within an int. */
  public static final int MOST_FACTOR = 1 << 30;

  /** The tables of a longer block would leave the L1 cache, and its float sums lose a digit. */
  private static final int LONGEST_BLOCK = 256;

  /** Returns the reduction whose factor is nearest to one that is wanted. */
  public static Reduction near(double factor) {
    double wanted = Math.max(1, Math.min(MOST_FACTOR, factor));
    if (wanted < 0.75 * LEAST_FACTOR) {
      return new Reduction(1, Math.getExponent(wanted * Math.sqrt(2)));
    }
    int halvings = 2;
    while (wanted / (1 << halvings) > LONGEST_BLOCK) {
      halvings++;
    }
    return new Reduction(8 * (int) Math.round(wanted / (1 << halvings) / 8), halvings);
  }

  /** Input samples for each output. */
  public int factor() {
    return block << halvings;
  }

  /** In input samples, and always a whole number of them. */
  public double delay() {
    return delayAfter(halvings);
  }

  /** Returns the gain at a distance from the guide, in cycles per input sample. */
  public double gain(double offset) {
    double x = Math.PI * offset * block;
    double gain = block == 1 || x == 0 ? 1 : Math.pow(Math.sin(x) / x, 3);
    for (int stage = 0; stage < halvings; stage++) {
      gain *= Math.pow(Math.cos(x * (1 << stage)), 6);
    }
    return gain;
  }

  /** The output's rate over the width of its noise: so many samples make one independent one. */
  public double oversampling() {
    if (factor() == 1) {
      return 1;
    }
    // The gain is smooth, and next to nothing beyond the output's rate.
    int points = 64;
    double width = 0;
    for (int i = 0; i < points; i++) {
      width += 2 * Math.pow(gain((i + 0.5) / points / factor()), 2) / points;
    }
    return 1 / width;
  }

  double delayAfter(int stages) {
    return (block == 1 ? 0 : 1.5 * block - 1) + 3.0 * block * ((1L << stages) - 1);
  }

  /** The variance of the impulse response up to a stage, in input samples squared. */
  double varianceAfter(int stages) {
    return (double) block * block * ((block == 1 ? 0 : 0.25) + (Math.pow(4, stages) - 1) / 2);
  }
}
