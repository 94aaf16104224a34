package org.phasetrack.cli.plot;

import org.phasetrack.core.Samples;

/**
 * Moves a frequency to zero and lowers the rate, well enough for a picture. Output k is the mean of
 * the input around block k under a quadratic B-spline, so within an eighth of the lower rate from
 * zero, aliases are 50 dB down.
 */
final class Zoom implements Samples.Sink {
  /** Takes one sample at the lower rate. */
  @FunctionalInterface
  interface Output {
    void accept(float re, float im);
  }

  private final long factor;
  private final double stepRe;
  private final double stepIm;
  private final Output output;
  private double turnRe = 1;
  private double turnIm;
  private long filled;

  /** The sums, I then Q, for the block before this one, this one, and the next. */
  private final double[] sums = new double[6];

  private boolean started;

  /** Takes the frequency in cycles per sample. An output comes one block after its own. */
  Zoom(double frequency, long factor, Output output) {
    this.factor = factor;
    this.output = output;
    stepRe = Math.cos(2 * Math.PI * frequency);
    stepIm = -Math.sin(2 * Math.PI * frequency);
  }

  @Override
  public void accept(float[] iq, int offset, int count) {
    double scale = 1 / (double) factor;
    for (int i = 2 * offset; i < 2 * (offset + count); i += 2) {
      double re = iq[i] * turnRe - iq[i + 1] * turnIm;
      double im = iq[i] * turnIm + iq[i + 1] * turnRe;
      double nextRe = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = nextRe;
      double u = ((double) filled + 0.5) * scale;
      // With no lowering of the rate, there is nothing to filter out.
      double before = factor == 1 ? 0 : (1 - u) * (1 - u) / 2;
      double after = factor == 1 ? 0 : u * u / 2;
      sums[0] += before * re;
      sums[1] += before * im;
      sums[2] += (1 - before - after) * re;
      sums[3] += (1 - before - after) * im;
      sums[4] += after * re;
      sums[5] += after * im;
      if (++filled == factor) {
        endBlock(scale);
      }
    }
  }

  private void endBlock(double scale) {
    if (started) {
      output.accept((float) (sums[0] * scale), (float) (sums[1] * scale));
    }
    started = true;
    filled = 0;
    System.arraycopy(sums, 2, sums, 0, 4);
    sums[4] = 0;
    sums[5] = 0;
  }
}
