package org.phasetrack.core.internal.measure;

import java.util.List;
import org.phasetrack.core.internal.reduce.Reduction;

/**
 * Brings a narrow part of a band down to a lower rate, in memory, so that it is searched better.
 */
public final class Narrowing {
  /** The lower rate is at least so many times the width, whose edges are then 1.3 dB down. */
  private static final double RATE_IN_WIDTHS = 4;

  /** The samples at that rate take at most 64 MB, and are enough for the shortest spectra. */
  private static final double MOST_SAMPLES = 1 << 23;

  private static final double LEAST_SAMPLES = 32 * Band.LEAST_WINDOW;

  private final Band band;
  private final double origin;
  private final double step;
  private final double removed;
  private final double unit;

  /** Narrows a band, unless that would save nothing or would not fit. */
  public Narrowing(Band whole) {
    double width = whole.highest() - whole.lowest();
    double most = Math.min(1 / (RATE_IN_WIDTHS * width), (double) whole.length() / LEAST_SAMPLES);
    // The nearest factor may be above the one asked for, by up to the root of two.
    Reduction reduction = Reduction.near(most / Math.sqrt(2));
    if (reduction.factor() == 1 || (double) whole.length() / reduction.factor() > MOST_SAMPLES) {
      band = whole;
      origin = 0;
      step = 1;
      removed = 0;
      unit = 1;
      return;
    }
    removed = (whole.lowest() + whole.highest()) / 2;
    Course middle = Course.steady(removed);
    StripCutter cutter = new StripCutter(middle, reduction, 1, 0, whole.length());
    whole.reader().read(0, whole.length(), cutter::process);
    Strip strip = cutter.finish();
    Baseband samples = strip.samples().less(middle);
    origin = samples.time(0);
    step = samples.step();
    unit = strip.unit();
    List<Double> breaks = whole.breaks().stream().map(time -> (time - origin) / step).toList();
    band =
        new Band(
            (first, end, sink) -> sink.accept(samples.iq(), (int) first, (int) (end - first)),
            samples.length(),
            -width / 2 * step,
            width / 2 * step,
            false,
            reduction,
            whole.exponents(),
            whole.timescale() / step,
            breaks);
  }

  public Band band() {
    return band;
  }

  /** The frequency that has been taken out, with a phase of 0 at the first sample. */
  public double removed() {
    return removed;
  }

  /** Returns a line of the narrow band in the samples of the whole, but still less that. */
  public Census.Entry restore(Census.Entry entry) {
    return new Census.Entry(
        entry.track().rescaled(origin, step, 1), entry.exponent(), entry.power() * unit * unit);
  }
}
