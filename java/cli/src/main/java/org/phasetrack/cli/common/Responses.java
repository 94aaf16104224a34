package org.phasetrack.cli.common;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.phasetrack.core.Design;

/** A design's responses and gains at a bounded number of points, whatever its timescale. */
public final class Responses {
  private static final double IIR_TIMESCALES = 3;
  private static final double LOWEST_BANDWIDTHS = 0.1;

  /** Values y at the points x. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  public record Line(double[] x, double[] y) {}

  private Responses() {}

  /** Returns how many samples hold all of the impulse response that a plot would show. */
  public static int duration(Design design) {
    return (int) Math.ceil(design.timescale() * (design.poles().isEmpty() ? 1 : IIR_TIMESCALES));
  }

  /** Returns evenly spaced samples from the start of the impulse response. */
  public static Line impulse(Design design, int length, int mostPoints) {
    double[] response = design.impulseResponse(length);
    int stride = (length - 1) / mostPoints + 1;
    double[] samples =
        IntStream.iterate(0, m -> m < length, m -> m + stride).asDoubleStream().toArray();
    return new Line(samples, map(samples, m -> response[(int) m]));
  }

  /** Returns frequencies from 0 to the highest, evenly spaced. */
  public static double[] linear(double highest, int points) {
    return IntStream.range(0, points).mapToDouble(i -> highest * i / (points - 1)).toArray();
  }

  /** Returns frequencies from well within the passband to half a cycle per sample. */
  public static double[] logarithmic(double timescale, int points) {
    double ratio = 0.5 * timescale / LOWEST_BANDWIDTHS;
    return map(linear(1, points), t -> 0.5 * Math.pow(ratio, t - 1));
  }

  public static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }

  /** Returns the noise gain after 0 to 4 differences. */
  public static double[] noiseGains(Design design) {
    return IntStream.rangeClosed(0, 4).mapToDouble(design::noiseGain).toArray();
  }
}
