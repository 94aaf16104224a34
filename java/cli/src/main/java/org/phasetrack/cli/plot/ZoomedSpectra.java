package org.phasetrack.cli.plot;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.phasetrack.core.Samples;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * A waterfall of any part of a recording, in time and in frequency. Every sample counts, and a row
 * shows the highest of its bins, so that a faint and narrow line is not averaged away.
 */
public final class ZoomedSpectra {
  /** Gives a sink the samples between any two indices. Several threads call it at once. */
  @FunctionalInterface
  public interface Signal {
    void read(long first, long end, Samples.Sink sink);
  }

  /**
   * What a picture shows.
   *
   * @param low in cycles per sample, as is {@code high}
   * @param frame about how many samples go into one spectrum
   * @param rows the most that the picture may have
   */
  public record View(long first, long end, double low, double high, double frame, int rows) {}

  /** A column is then two pixels wide. */
  public static final int MOST_COLUMNS = 540;

  /** The lower rate is at least so many times the picture's width, as {@link Zoom} needs. */
  private static final double RATE_IN_WIDTHS = 4;

  /** These sizes of a transform are chosen for a picture, and to need a few megabytes at most. */
  private static final int FEWEST_BINS = 32;

  private static final int MOST_BINS = 1 << 18;

  /** The columns are shared out in so many strips, whatever the number of threads. */
  private static final int STRIPS = 8;

  private final Signal signal;
  private final View view;
  private final long factor;
  private final int size;
  private final int columns;
  private final int framesPerColumn;
  private final float[][] levels;

  private ZoomedSpectra(Signal signal, View view) {
    this.signal = signal;
    this.view = view;
    double width = view.high - view.low;
    factor = (long) Math.max(1, Math.min(1 / (RATE_IN_WIDTHS * width), view.frame / FEWEST_BINS));
    size = Fourier.size(view.frame / (double) factor / Math.sqrt(2), FEWEST_BINS, MOST_BINS);
    double frames = (double) (view.end - view.first) / (double) factor / size;
    // Under a Hann window, frames that overlap by half use every sample, and by more look smooth.
    columns = (int) Math.max(1, Math.min(MOST_COLUMNS, 8 * frames));
    framesPerColumn = (int) Math.ceil(2 * frames / columns);
    levels = new float[columns][view.rows];
  }

  /** Paints a view on an executor's threads, of which the caller's must not be one. */
  public static BufferedImage paint(Signal signal, View view, Executor executor) {
    ZoomedSpectra spectra = new ZoomedSpectra(signal, view);
    int each = (spectra.columns + STRIPS - 1) / STRIPS;
    try {
      IntStream.iterate(0, first -> first < spectra.columns, first -> first + each)
          .mapToObj(first -> CompletableFuture.runAsync(() -> spectra.fill(first, each), executor))
          .toList()
          .forEach(CompletableFuture::join);
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
    return Shades.paint(spectra.levels);
  }

  private void fill(int firstColumn, int count) {
    long endFrame = (long) Math.min(columns, firstColumn + count) * framesPerColumn;
    Strip strip = new Strip((long) firstColumn * framesPerColumn, endFrame);
    signal.read(
        view.first + strip.position * factor,
        view.first + (frameStart(endFrame - 1) + size + 1) * factor,
        new Zoom((view.low + view.high) / 2, factor, strip));
  }

  /** Returns where a frame starts, in samples at the lower rate from the start of the view. */
  private long frameStart(long frame) {
    double length = (double) (view.end - view.first) / (double) factor;
    long start = Math.round(((double) frame + 0.5) * length / columns / framesPerColumn) - size / 2;
    // A frame that hung over an end would spread each strong line over the whole column.
    return Math.max(0, Math.min((long) length - size, start));
  }

  /** Fills some neighbouring columns from the samples at the lower rate. */
  private final class Strip implements Zoom.Output {
    private final Fourier transform = new Fourier(size);
    private final float[] window = new float[size];
    private final float[] ring = new float[2 * size];
    private final float[] work = new float[2 * size];
    private final double[] power = new double[size];
    private final long endFrame;
    private long frame;
    private long frameEnd;
    private long position;

    Strip(long firstFrame, long endFrame) {
      this.endFrame = endFrame;
      frame = firstFrame;
      position = frameStart(frame);
      frameEnd = position + size;
      for (int i = 0; i < size; i++) {
        window[i] = (float) Math.pow(Math.sin(Math.PI * (i + 0.5) / size), 2);
      }
    }

    @Override
    public void accept(float re, float im) {
      int at = 2 * (int) (position++ & (size - 1));
      boolean finite = Float.isFinite(re + im);
      ring[at] = finite ? re : 0;
      ring[at + 1] = finite ? im : 0;
      while (position == frameEnd && frame < endFrame) {
        addFrame();
        if (++frame % framesPerColumn == 0) {
          endColumn(levels[(int) (frame / framesPerColumn) - 1]);
        }
        frameEnd = frameStart(frame) + size;
      }
    }

    private void addFrame() {
      for (int i = 0; i < size; i++) {
        int at = 2 * (int) ((position + i) & (size - 1));
        work[2 * i] = ring[at] * window[i];
        work[2 * i + 1] = ring[at + 1] * window[i];
      }
      transform.forward(work, 0);
      for (int k = 0; k < size; k++) {
        power[k] += (double) work[2 * k] * work[2 * k] + (double) work[2 * k + 1] * work[2 * k + 1];
      }
    }

    /** Writes decibels, from the lowest row up. */
    private void endColumn(float[] column) {
      double binsPerRow = (view.high - view.low) * (double) factor * size / view.rows;
      for (int row = 0; row < view.rows; row++) {
        double middle = (row + 0.5 - view.rows / 2.0) * binsPerRow;
        double highest = between(middle);
        for (int k = (int) Math.ceil(middle - binsPerRow / 2); k < middle + binsPerRow / 2; k++) {
          highest = Math.max(highest, power[k & (size - 1)]);
        }
        column[row] = (float) (10 * Math.log10(highest));
      }
      Arrays.fill(power, 0);
    }

    private double between(double bin) {
      int below = (int) Math.floor(bin);
      double low = power[below & (size - 1)];
      return low + (bin - below) * (power[(below + 1) & (size - 1)] - low);
    }
  }
}
