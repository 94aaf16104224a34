package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/** Subtracts the input's mean, which it learns only while a guide puts the carrier elsewhere. */
public final class DcBlocker {
  /**
   * The mean is over so many seconds. A carrier that crosses 0 Hz at r Hz/s leaves 1 / (10 sqrt(r))
   * of its amplitude in it, which is 37 dB down at 50 Hz/s.
   */
  private static final double MEMORY = 10;

  /** A slow stream's mean is over at least so many chunks. */
  private static final int LEAST_CHUNKS = 8;

  /** A carrier that makes so many cycles while a mean is taken leaves under 2% of itself in it. */
  private static final double CYCLES = 20;

  private final double chunksKept;
  private final double center;
  private double sumRe;
  private double sumIm;
  private long samples;
  private double chunks;
  private double meanRe;
  private double meanIm;
  private float removedRe;
  private float removedIm;

  /** Takes the sample rate, and how far from the guide the carrier is expected, both in Hz. */
  public DcBlocker(double sampleRate, double center) {
    chunksKept = Math.max(LEAST_CHUNKS, MEMORY * sampleRate / Chunk.MAX_LENGTH);
    this.center = center / sampleRate;
  }

  void process(Planar input, int count) {
    double re = sumRe;
    double im = sumIm;
    for (int j = 0; j < count; j++) {
      re += input.re[j];
      im += input.im[j];
      // Exact zeros stand for missing samples, and must stay so.
      if (input.re[j] != 0 || input.im[j] != 0) {
        input.re[j] -= removedRe;
        input.im[j] -= removedIm;
      }
    }
    sumRe = re;
    sumIm = im;
    samples += count;
  }

  /** Ends a chunk, at which the guide has a frequency in cycles per sample. */
  void endChunk(double guide) {
    double cyclesPerChunk = Math.abs(Turns.wrap(guide + center)) * Chunk.MAX_LENGTH;
    if (cyclesPerChunk * chunksKept >= CYCLES) {
      chunks = Math.min(chunksKept, chunks + 1);
      meanRe += (sumRe / (double) samples - meanRe) / chunks;
      meanIm += (sumIm / (double) samples - meanIm) / chunks;
      if (cyclesPerChunk * chunks >= CYCLES) {
        removedRe = (float) meanRe;
        removedIm = (float) meanIm;
      }
    }
    sumRe = 0;
    sumIm = 0;
    samples = 0;
  }
}
