package org.phasetrack.core.internal.pipeline;

import java.util.Arrays;
import org.phasetrack.core.internal.find.SampleHistory;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Gives many followers each the band about its line at a low rate, for the price of one transform
 * of the input. It is a filter bank by overlap and save, over the samples that a history holds.
 *
 * <p>A band is filtered with no delay and is not shifted, so its samples are those of the line
 * itself, one in {@link #step}. A follower can therefore move from band to band with no break.
 */
final class SubBands {
  /** The bins of a band, and so its samples in a frame. */
  private static final int BINS = 32;

  /**
   * The filter is Nuttall's window over so many of a band's samples. Its main lobe then just fills
   * the band, and it droops by 0.05 dB half a bin from the middle.
   */
  private static final int TAPS = 8;

  /** The samples that a frame gives. */
  static final int LENGTH = BINS - TAPS;

  /**
   * The spectra of the latest so many frames have a ring of their own, which stays in the cache. At
   * 2.4 MS/s the followers take 13 at a time.
   */
  private static final int RECENT = 16;

  private final SampleHistory history;
  private final int step;
  private final int size;
  private final Fourier whole;
  private final Fourier band = new Fourier(BINS);
  private final float[] gains = new float[BINS];
  private final float[] bins = new float[2 * BINS];

  /**
   * The spectra of the frames that the history still holds, in a ring, each made when first used.
   */
  private final float[][] spectra;

  private final long[] frames;

  /** Takes the input samples for each of a band's, which is a power of two. */
  SubBands(SampleHistory history, int step) {
    this.history = history;
    this.step = step;
    size = BINS * step;
    whole = new Fourier(size);
    spectra = new float[history.capacity() / (LENGTH * step) + 1 + RECENT][];
    frames = new long[spectra.length];
    clear();
    for (int k = 0; k < BINS; k++) {
      gains[k] = (float) (response(k < BINS / 2 ? k : k - BINS) / response(0) / size);
    }
  }

  void clear() {
    Arrays.fill(frames, -1);
  }

  int step() {
    return step;
  }

  /** Returns the latest start of a frame's samples up to a sample, or the first that is held. */
  long startAt(long sample) {
    long hop = (long) LENGTH * step;
    long lead = (long) TAPS / 2 * step;
    long frame = Math.max(Math.floorDiv(sample - lead, hop), (history.start() + hop - 1) / hop);
    return frame * hop + lead;
  }

  /** Returns whether the frame whose samples start there is complete by another sample. */
  boolean isComplete(long start, long end) {
    return start + (long) (BINS - TAPS / 2) * step <= end;
  }

  /** Writes a frame's samples of the band about a frequency, interleaved, from a sample of iq. */
  void read(long start, double frequency, float[] iq, int at) {
    float[] spectrum = spectrum(start / step / LENGTH);
    int middle = (int) Math.round(Turns.wrap(frequency) * size);
    for (int k = -BINS / 2; k < BINS / 2; k++) {
      int from = 2 * ((middle + k) & (size - 1));
      int to = 2 * ((middle + k) & (BINS - 1));
      float gain = gains[k & (BINS - 1)];
      bins[to] = gain * spectrum[from];
      bins[to + 1] = gain * spectrum[from + 1];
    }
    band.inverse(bins, 0);
    System.arraycopy(bins, TAPS, iq, 2 * at, 2 * LENGTH);
  }

  private float[] spectrum(long frame) {
    boolean recent = history.end() - frame * LENGTH * step < (long) RECENT * LENGTH * step;
    int slot = (int) (recent ? frame % RECENT : RECENT + frame % (spectra.length - RECENT));
    if (frames[slot] != frame) {
      if (spectra[slot] == null) {
        spectra[slot] = new float[2 * size];
      }
      history.read(frame * LENGTH * step, size, spectra[slot]);
      whole.forward(spectra[slot], 0);
      frames[slot] = frame;
    }
    return spectra[slot];
  }

  private double response(int bin) {
    int half = TAPS / 2 * step;
    double sum = 0;
    for (int n = -half; n <= half; n++) {
      sum += Fourier.window((double) n / half) * Math.cos(Turns.RADIANS * bin * n / size);
    }
    return sum;
  }
}
