package org.phasetrack.core;

/** The paper's smoother, predictor or differentiator for any real stream, with no unwrapping. */
public final class Smoother {
  /**
   * Creates a smoother from those settings that shape the filter.
   *
   * @param differences backward differences after the filter, 0 to 4, each times the sample rate
   */
  public Smoother(Settings settings, int differences) {
    throw new UnsupportedOperationException();
  }

  /** Filters {@code count} values, starting as if the first had always been there (5.7). */
  public void process(float[] input, int offset, int count, float[] output, int outputOffset) {
    throw new UnsupportedOperationException();
  }

  /** Filters {@code count} values in double precision. */
  public void process(double[] input, int offset, int count, double[] output, int outputOffset) {
    throw new UnsupportedOperationException();
  }

  /** Changes the filter while running. If it throws, nothing has changed. */
  public void configure(Settings settings, int differences) {
    throw new UnsupportedOperationException();
  }

  /** Starts again from the next value. */
  public void reset() {
    throw new UnsupportedOperationException();
  }

  /** Returns the delay in samples, with half a sample for each difference. */
  public double delay() {
    throw new UnsupportedOperationException();
  }
}
