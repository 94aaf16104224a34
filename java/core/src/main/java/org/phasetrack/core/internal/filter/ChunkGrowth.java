package org.phasetrack.core.internal.filter;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * Lengthens the chunks of a strong, steady signal, which spreads the cost of ending each.
 *
 * <p>The filter's own fit is too noisy to carry on for much over a timescale. So once chunks have
 * grown the reference is the parabola, or line, through the fitted phases at the last chunks' ends.
 * The output does not depend on that choice, so long as the reference stays near the signal.
 */
public final class ChunkGrowth {
  /** The steady chunks that it takes to fix a parabola. */
  private static final int KNOTS = 3;

  /** The length that chunks start from, and grow by. */
  private final int block;

  /** The length of the next chunk. */
  private int length;

  private final int degree;
  private int knots;
  private int lastLength;
  private double lastSlope;

  public ChunkGrowth(int block, int degree) {
    this.block = block;
    this.degree = degree;
    length = block;
  }

  public int block() {
    return block;
  }

  public int length() {
    return length;
  }

  public boolean hasGrown() {
    return length > block;
  }

  /** Goes back to the shortest chunks. */
  public void stop() {
    knots = 0;
    length = block;
  }

  /**
   * Ends a steady chunk, and may replace the slope and curvature of its trend.
   *
   * @param start the reference's value at the chunk's start
   * @param reference from the chunk's end
   * @param tolerance the correction in turns below which chunks grow. Twice it stops the growth.
   */
  void steer(int samples, double start, Polynomial reference, Polynomial trend, double tolerance) {
    double error = Math.abs(trend.c0);
    if (!(error < 2 * tolerance) || degree < 1 || degree > 2 || block == Chunk.MAX_LENGTH) {
      stop();
      return;
    }
    double slope = (reference.c0 + trend.c0 - start) / samples;
    if (knots < KNOTS) {
      knots++;
    } else {
      double curvature = degree == 1 ? 0 : (slope - lastSlope) / (samples + lastLength);
      trend.c1 = slope + curvature * samples - reference.c1;
      trend.c2 = curvature - reference.c2;
      length += error < tolerance && length < Chunk.MAX_LENGTH ? block : 0;
    }
    lastSlope = slope;
    lastLength = samples;
  }
}
