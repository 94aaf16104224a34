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
  private static final double BUDGET = 2e8;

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
   * @param sweptSpacing the same ratio, among those
   */
  private record Effort(int spacing, int overlap, int sweeps, int sweptSpacing) {}

  private static final List<Effort> EFFORTS =
      List.of(
          new Effort(2, 2, 4, 2),
          new Effort(2, 2, 4, 4),
          new Effort(4, 2, 4, 4),
          new Effort(4, 2, 2, 4),
          new Effort(4, 2, 1, 4),
          new Effort(4, 2, 0, 4),
          new Effort(4, 1, 0, 4),
          new Effort(8, 1, 0, 8));

  private final Band band;
  private final List<Tracer.Scale> scales;

  Survey(Band band) {
    this.band = band;
    List<Tracer.Scale> chosen = List.of();
    for (Effort effort : EFFORTS) {
      chosen = scales(effort);
      if (cost(chosen) * (double) band.length() <= BUDGET) {
        break;
      }
    }
    scales = chosen;
  }

  /** Returns the traces inside the band, and counts each sample as its share of the work. */
  List<Trace> run(Workers workers, Progress progress) {
    double bins = cost(scales) * (double) band.length();
    double threshold = THRESHOLD + Math.log(bins);
    List<Tracer.Scale> dearestFirst =
        scales.stream()
            .sorted(Comparator.comparingDouble(scale -> -scale.cost() * Math.log(scale.size())))
            .toList();
    return workers
        .map(
            dearestFirst,
            scale -> {
              Tracer tracer = new Tracer(scale, threshold);
              band.reader()
                  .read(
                      0,
                      band.length(),
                      (iq, offset, count) -> {
                        tracer.process(iq, offset, count);
                        progress.surveyed(count * scale.cost() / bins);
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

  private static double cost(List<Tracer.Scale> scales) {
    return scales.stream().mapToDouble(Tracer.Scale::cost).sum();
  }

  private List<Tracer.Scale> scales(Effort effort) {
    int base = band.baseWindow();
    long longest = Math.max(base, Math.min(LONGEST_WINDOW, band.length() / LEAST_WINDOWS));
    int first = band.exponents().get(0);
    List<Tracer.Scale> all = new ArrayList<>();
    for (int size = base / effort.spacing(); size >= Band.LEAST_WINDOW; size /= effort.spacing()) {
      all.add(new Tracer.Scale(size, size / effort.overlap(), first, 0, true, true));
    }
    for (int size = base; size <= longest; size *= effort.spacing()) {
      boolean swept =
          size >= 2 * band.squareWindow()
              && size <= band.length() / LEAST_SWEPT_WINDOWS
              && Integer.numberOfTrailingZeros(size / base)
                      % Integer.numberOfTrailingZeros(effort.sweptSpacing())
                  == 0;
      all.add(
          new Tracer.Scale(
              size,
              size / effort.overlap(),
              first,
              swept ? effort.sweeps() : 0,
              false,
              size < 4 * band.squareWindow()));
    }
    // A raised signal has lost the weakest lines, so it gets fewer and shorter spectra.
    for (int exponent : band.exponents().subList(1, band.exponents().size())) {
      for (int size = effort.overlap() == 1 ? 4 * base : base;
          size <= Math.min(longest, 64L * base);
          size *= Math.max(4, effort.spacing() * effort.spacing())) {
        all.add(
            new Tracer.Scale(
                size,
                2 * size / effort.overlap(),
                exponent,
                0,
                false,
                size < 4 * band.squareWindow()));
      }
    }
    return all;
  }
}
