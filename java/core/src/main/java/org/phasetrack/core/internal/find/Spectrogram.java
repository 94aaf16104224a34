package org.phasetrack.core.internal.find;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * Power by time and frequency, for a picture of a signal of any length in constant memory.
 *
 * <p>Whenever the columns run out, neighbours are merged. A column is the mean of up to eight
 * transforms spread evenly over it, so a long signal costs little more than a short one. Use it
 * from one thread at a time.
 */
public final class Spectrogram {
  /** This and the other sizes here are chosen for a picture on a screen. No track uses them. */
  private static final int MAX_COLUMNS = 1024;

  private static final int FRAMES_PER_COLUMN = 8;

  private final int bins;
  private final Fourier transform;
  private final float[] window;
  private final float[] frame;
  private final float[] work;
  private final float[][] sums;
  private final int[] frames = new int[MAX_COLUMNS];
  private long columnWidth;
  private long position;
  private long frameStart;
  private int columns;

  /** Creates a spectrogram that resolves about as much as a tracker with this timescale. */
  public Spectrogram(double timescale) {
    bins = Fourier.size(4 * timescale, 128, 4096);
    transform = new Fourier(bins);
    window = new float[bins];
    for (int i = 0; i < bins; i++) {
      window[i] = (float) Fourier.window((2.0 * i + 1) / bins - 1);
    }
    frame = new float[2 * bins];
    work = new float[2 * bins];
    sums = new float[MAX_COLUMNS][bins];
    columnWidth = bins / 16;
  }

  /** Takes the first {@code count} samples, I and Q interleaved. */
  public void process(float[] iq, int count) {
    long start = position;
    long end = start + count;
    while (frameStart < end) {
      position = Math.max(position, frameStart);
      int held = (int) (position - frameStart);
      int run = (int) Math.min(bins - held, end - position);
      System.arraycopy(iq, 2 * (int) (position - start), frame, 2 * held, 2 * run);
      position += run;
      if (held + run < bins) {
        break;
      }
      addFrame();
      long hop = Math.max(Math.min(columnWidth, bins / 4), columnWidth / FRAMES_PER_COLUMN);
      frameStart += hop;
      if (hop < bins) {
        System.arraycopy(frame, 2 * (int) hop, frame, 0, 2 * (bins - (int) hop));
      }
    }
    position = end;
  }

  /** Leaves a gap of some samples. */
  public void skip(long samples) {
    position += samples;
    frameStart = position;
  }

  /** Returns the rows. Row {@code k} is at {@code k / bins - 1/2} cycles per sample. */
  public int bins() {
    return bins;
  }

  public int columns() {
    return columns;
  }

  /** Returns the samples in one column. Column 0 starts at the first sample. */
  public long columnWidth() {
    return columnWidth;
  }

  /** Returns power in dB on an arbitrary scale; NaN where there were no finite samples. */
  public double decibels(int column, int bin) {
    return 10 * Math.log10(sums[column][bin] / frames[column]);
  }

  private void addFrame() {
    for (int i = 0; i < work.length; i++) {
      work[i] = frame[i] * window[i / 2];
    }
    transform.forward(work, 0);
    long middle = frameStart + bins / 2;
    while (middle / columnWidth >= MAX_COLUMNS) {
      merge();
    }
    int column = (int) (middle / columnWidth);
    columns = column + 1;
    if (Float.isFinite(work[0] * work[0] + work[1] * work[1])) {
      for (int k = 0; k < bins; k++) {
        sums[column][k ^ (bins / 2)] +=
            work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1];
      }
      frames[column]++;
    }
  }

  private void merge() {
    for (int column = 0; column < MAX_COLUMNS / 2; column++) {
      for (int k = 0; k < bins; k++) {
        sums[column][k] = sums[2 * column][k] + sums[2 * column + 1][k];
      }
      frames[column] = frames[2 * column] + frames[2 * column + 1];
    }
    for (int column = MAX_COLUMNS / 2; column < MAX_COLUMNS; column++) {
      Arrays.fill(sums[column], 0);
      frames[column] = 0;
    }
    columnWidth *= 2;
  }
}
