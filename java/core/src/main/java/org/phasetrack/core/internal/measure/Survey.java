package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.find.Tracer;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Traces a recording at every time scale. The shorter it is, the more closely the scales lie and
 * the more sweeps are tried, so that the work has a bound for short ones and is linear for long
 * ones.
 */
final class Survey {
  /** The bins that are worth transforming for any recording: a few seconds of one core. */
  private static final double BUDGET = 2.4e8;

  /** Spectra are at most so long, and a recording holds at least so many side by side. */
  private static final int LONGEST_WINDOW = 1 << 19;

  private static final int LEAST_WINDOWS = 8;

  /** Only a line that lasts so many spectra is weak enough to need its sweep taken out. */
  private static final int LEAST_SWEPT_WINDOWS = 24;

  /** With the log of the bins in all, this leaves a false trace in one survey of 400. */
  private static final double THRESHOLD = 6;

  /**
   * How hard to look.
   *
   * @param spacing the ratio of each length of spectrum to the next shorter
   * @param overlap spectra for each of their lengths
   * @param sweeps the rates that are tried each way, in long spectra
   * @param sweptWindows for how many of those lengths they are tried
   */
  private record Effort(int spacing, int overlap, int sweeps, double sweptWindows) {}

  /** A line 4 dB above the noise in its bin is beyond chance after about 40 windows. */
  private static final List<Effort> EFFORTS =
      List.of(
          new Effort(2, 2, 4, Double.POSITIVE_INFINITY),
          new Effort(2, 2, 4, 96),
          new Effort(4, 2, 4, 192),
          new Effort(4, 2, 4, 96),
          new Effort(4, 2, 4, 48),
          new Effort(4, 2, 2, 48),
          new Effort(4, 2, 0, 0),
          new Effort(4, 1, 0, 0),
          new Effort(8, 1, 0, 0));

  /** Raised spectra are at most so many times the base length. */
  private static final long LONGEST_RAISED = 32;

  /** In spectra so many times longer than a square waterfall's, a hump of a few bins is a line. */
  private static final double FINE = 4;

  private final Band band;
  private final List<Tracer.Scale> scales;

  Survey(Band band) {
    this.band = band;
    List<Tracer.Scale> chosen = List.of();
    for (Effort effort : EFFORTS) {
      chosen = scales(effort);
      if (cost(chosen) <= BUDGET) {
        break;
      }
    }
    scales = chosen;
  }

  /** Returns the traces inside the band, and counts each sample as its share of the work. */
  List<Trace> run(Workers workers, Progress progress) {
    double bins = cost(scales);
    double threshold = THRESHOLD + Math.log(bins);
    List<Tracer.Scale> dearestFirst =
        scales.stream()
            .sorted(
                Comparator.comparingDouble(
                    scale -> -scale.cost(band.length()) * Math.log(scale.size())))
            .toList();
    return workers
        .map(
            dearestFirst,
            scale -> {
              double share = scale.cost(band.length()) / bins / (double) band.length();
              Tracer tracer = new Tracer(scale, threshold);
              band.reader()
                  .read(
                      0,
                      band.length(),
                      (iq, offset, count) -> {
                        tracer.process(iq, offset, count);
                        progress.surveyed(count * share);
                      });
              return tracer.finish();
            })
        .stream()
        .flatMap(List::stream)
        .filter(this::isInBand)
        .toList();
  }

  private boolean isInBand(Trace trace) {
    double middle = (band.lowest() + band.highest()) / 2;
    double half = (band.highest() - band.lowest()) / 2;
    long inside =
        trace.points().stream()
            .filter(p -> Math.abs(Turns.wrap(p.frequency() / trace.exponent() - middle)) <= half)
            .count();
    // A spectrum whose bins are wider than half the band cannot tell what lies inside it.
    return 2 * inside > trace.points().size() && trace.window() * half * trace.exponent() >= 1;
  }

  private double cost(List<Tracer.Scale> some) {
    return some.stream().mapToDouble(scale -> scale.cost(band.length())).sum();
  }

  private List<Tracer.Scale> scales(Effort effort) {
    int base = band.baseWindow();
    long longest = Math.max(base, Math.min(LONGEST_WINDOW, band.length() / LEAST_WINDOWS));
    List<Tracer.Scale> all = new ArrayList<>();
    for (int size = base / effort.spacing(); size >= Band.LEAST_WINDOW; size /= effort.spacing()) {
      all.add(scale(size, size / effort.overlap(), band.exponents().get(0), 0, 0));
    }
    for (int size = base; size <= longest; size *= effort.spacing()) {
      boolean swept =
          size >= 2 * band.squareWindow() && size <= band.length() / LEAST_SWEPT_WINDOWS;
      long stretch = (long) Math.min((double) band.length(), effort.sweptWindows() * size);
      all.add(
          scale(
              size,
              size / effort.overlap(),
              band.exponents().get(0),
              swept ? effort.sweeps() : 0,
              stretch));
    }
    // A raised signal has lost the weakest lines, so it gets fewer and shorter spectra.
    int spacing = Math.max(4, effort.spacing() * effort.spacing());
    for (int exponent : band.exponents().subList(1, band.exponents().size())) {
      for (int size = effort.overlap() == 1 ? 4 * base : base;
          size <= Math.min(longest, LONGEST_RAISED * base);
          size *= spacing) {
        all.add(scale(size, 2 * size / effort.overlap(), exponent, 0, 0));
      }
    }
    return all;
  }

  /** Takes how many samples, in the middle of the recording, the sweeps are tried on. */
  private Tracer.Scale scale(int size, int hop, int exponent, int sweeps, long stretch) {
    long from = (band.length() - stretch) / 2;
    boolean coarse = size < FINE * band.squareWindow();
    return new Tracer.Scale(
        size, hop, exponent, sweeps, from, from + stretch, size < band.baseWindow(), coarse);
  }
}
