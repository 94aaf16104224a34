package org.phasetrack.core.internal.find;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Looks for lines at every time scale at once, in spectra whose lengths are four times apart.
 *
 * <p>The base length is a twelfth of a <i>pace</i>, the time in which an answer is wanted, so that
 * a strong line is found within a third of that. Longer spectra find weaker lines. Shorter ones
 * find only lines that move, since a hump of noise looks like a steady line in them.
 */
public final class LineFinder {
  private static final int LEAST_SIZE = 256;

  /** A slow stream, whose pace is under twice the least size, also has spectra this short. */
  private static final int SLOW_SIZE = 64;

  /** With these, the spectra and the samples behind them take about 70 MB. */
  private static final int GREATEST_BASE = 1 << 17;

  private static final int GREATEST_SIZE = 1 << 19;
  private static final int GREATEST_HISTORY = 1 << 21;
  private static final int LONGER_SCALES = 4;
  private static final int SHORTER_SCALES = 3;

  /** A line at 0 Hz is still if this share of its power keeps one phase. */
  private static final double STILL = 0.8;

  /** One length of spectrum, for one exponent. Its buffers are made when it is first due. */
  private static final class Scale {
    private final int size;
    private final int hop;
    private final int exponent;
    private final boolean transients;
    private PathSearch search;
    private long due = Long.MAX_VALUE;

    Scale(int size, int hop, int exponent, boolean transients) {
      this.size = size;
      this.hop = hop;
      this.exponent = exponent;
      this.transients = transients;
    }

    void begin(long index) {
      due = index + size;
      if (search != null) {
        search.clear();
      }
    }

    void run(SampleHistory history, double pace, List<Line> lines) {
      if (search == null) {
        search = new PathSearch(size, exponent, transients, size < pace / 2);
      }
      search.add(history, hop, lines);
      due += hop;
    }
  }

  private final List<Scale> scales = new ArrayList<>();
  private final SampleHistory history;
  private final List<Line> lines = new ArrayList<>();
  private final double pace;
  private final int base;
  private double zero;

  /** Sums over the base spectra of the bin at the radio's 0 Hz, and of its power. */
  private double stillRe;

  private double stillIm;
  private double stillPower;
  private long stillCount;

  /** Takes the pace in samples, and the exponents to try, the plainest first. */
  public LineFinder(double pace, List<Integer> exponents) {
    this.pace = pace;
    base =
        pace < 2 * LEAST_SIZE
            ? SLOW_SIZE
            : Fourier.size(pace / 12 / Math.sqrt(2), LEAST_SIZE, GREATEST_BASE);
    int longest = base;
    for (int step = -SHORTER_SCALES; step <= LONGER_SCALES; step++) {
      int size = (int) Math.scalb((double) base, 2 * step);
      if (size == base || (size >= LEAST_SIZE && size <= GREATEST_SIZE)) {
        scales.add(new Scale(size, size, exponents.get(0), size < base));
        longest = size;
      }
    }
    // A tone shows in the raised signal too. That has half the spectra, so the plain one is first.
    for (int exponent : exponents.subList(1, exponents.size())) {
      scales.add(new Scale(base, 2 * base, exponent, false));
      if (4 * base <= GREATEST_BASE) {
        scales.add(new Scale(4 * base, 8 * base, exponent, false));
      }
    }
    history = new SampleHistory(Math.min(GREATEST_HISTORY, 8 * longest));
  }

  /** The samples that it has been given, as far back as they are kept. */
  public SampleHistory history() {
    return history;
  }

  /** Says where the radio's own 0 Hz lies, in cycles per sample. */
  public void setZero(double frequency) {
    zero = frequency;
  }

  /** Starts a search at every scale, from the sample with an index. */
  public void search(long index) {
    scales.forEach(scale -> scale.begin(index));
    stillRe = 0;
    stillIm = 0;
    stillPower = 0;
    stillCount = 0;
  }

  /** Starts a search at the one scale nearest above a length, and returns that scale's length. */
  public int glance(long index, double least) {
    stop();
    Scale chosen = null;
    for (Scale scale : scales) {
      if (scale.exponent == scales.get(0).exponent
          && (chosen == null || chosen.transients || chosen.size < least)) {
        chosen = scale;
      }
    }
    chosen.begin(index);
    return chosen.size;
  }

  public void stop() {
    scales.forEach(scale -> scale.due = Long.MAX_VALUE);
  }

  /** Returns the index of the sample after which a spectrum is next due. */
  public long due() {
    long due = Long.MAX_VALUE;
    for (Scale scale : scales) {
      due = Math.min(due, scale.due);
    }
    return due;
  }

  /** Takes samples up to {@link #due}, and returns any lines found, in a list that it reuses. */
  public List<Line> add(long index, float[] iq, int offset, int count) {
    history.add(index, iq, offset, count);
    lines.clear();
    for (Scale scale : scales) {
      if (scale.due == history.end()) {
        scale.run(history, pace, lines);
        if (scale.size == base && scale.exponent == 1) {
          watchZero(scale.search);
        }
      }
    }
    return lines;
  }

  /**
   * Returns whether whatever is at the radio's 0 Hz has kept one phase, as a receiver's spike does.
   */
  public boolean isZeroStill() {
    return stillRe * stillRe + stillIm * stillIm >= STILL * stillPower * (double) stillCount;
  }

  /** Returns whether a line is a still one at the radio's 0 Hz. */
  public boolean isSpike(Line line) {
    return line.isNear(zero * line.exponent(), 0) && isZeroStill();
  }

  /**
   * Returns the power at a frequency over a line's, in the latest spectra of those that show it.
   */
  public double shareAt(Line line, double frequency) {
    return search(line.window(), line.exponent()).ratio(frequency, line.frequency());
  }

  /**
   * Returns the power of the strongest bin in the plainest spectra that are as long as a line's.
   */
  public double plainPeak(Line line) {
    return search(line.window(), scales.get(0).exponent).peak();
  }

  private PathSearch search(int size, int exponent) {
    return scales.stream()
        .filter(scale -> scale.size == size && scale.exponent == exponent)
        .findFirst()
        .orElseThrow()
        .search;
  }

  private void watchZero(PathSearch search) {
    double angle = -Turns.RADIANS * Turns.wrap(zero * (double) history.end());
    double re = search.bin(zero, 0);
    double im = search.bin(zero, 1);
    stillRe += re * Math.cos(angle) - im * Math.sin(angle);
    stillIm += re * Math.sin(angle) + im * Math.cos(angle);
    stillPower += re * re + im * im;
    stillCount++;
  }
}
