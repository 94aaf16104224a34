package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.phasetrack.core.internal.find.Trace;

/**
 * A line's frequency from the peaks of its spectra alone, so that no phase need carry from one to
 * the next. The course so far is taken out, the window that shows the rest best is chosen, and the
 * peaks along the best path are smoothed into a better course. That is done several times over.
 *
 * @param trace the peaks, in the units of the strip's samples
 * @param runs the times for which the line is on, from the middle of one spectrum to another's
 * @param score the log likelihood ratio of the line to noise alone
 */
record Ridge(Course course, Trace trace, List<Interval> runs, double score) {
  /** The passes, at least, and at most while the line still grows. */
  private static final int LEAST_PASSES = 3;

  private static final int MOST_PASSES = 8;

  /** The longest window is taken that keeps this share of the best one's evidence. */
  private static final double KEPT = 0.75;

  /** A window is too long if the line is on in fewer spectra than the shortest smoother needs. */
  private static final int LEAST_SPECTRA = 10;

  /** The spectra either side over which a line's strength is averaged: many fades' worth. */
  private static final int STRENGTH_REACH = 16;

  /** Above about this contrast, a peak's error comes more from fading than from noise. */
  private static final double NOISY = 10;

  /** No peak weighs more than so many typical ones. A fading line's does once in 20. */
  private static final double HEAVIEST = 3;

  /** The variance of a Hann window's peak, in bins squared, times its contrast. */
  private static final double PEAK_VARIANCE = 0.24;

  /** A smoother of this many windows has the noise bandwidth that a timescale of one would. */
  private static final double READINGS_IN_TIMESCALE = 4;

  private record View(RidgeSpectra spectra, RidgePath path) {}

  /**
   * Refines a course. There is no ridge if no line shows along it.
   *
   * @param known where the line is known to lie near the course
   * @param shortest the shortest window to try
   */
  static Optional<Ridge> along(Strip strip, Course guess, Interval known, double shortest) {
    Ridge ridge = null;
    for (int pass = 1; pass <= MOST_PASSES; pass++) {
      Course course = ridge == null ? guess : ridge.course;
      Interval extent = ridge == null ? known : ridge.extent();
      View view = bestView(strip, course, extent, shortest);
      if (view == null) {
        break;
      }
      ridge = read(view, course, 0);
      if (pass >= LEAST_PASSES && ridge.extent().length() < extent.length() + ridge.window()) {
        break;
      }
    }
    return Optional.ofNullable(ridge);
  }

  /** Returns the course as a smoother with a given timescale has it, on no longer windows. */
  Course smoothedOver(Strip strip, double timescale) {
    Baseband level =
        atWindow(strip.samples().less(course), Math.min(window(), timescale / 2) / 1.5);
    RidgeSpectra spectra = new RidgeSpectra(level, strip::gain);
    RidgePath path = new RidgePath(spectra, extent().start(), extent().end());
    // Where so short a window does not show the line, the ridge's own is the least that does.
    View view =
        path.length() * spectra.window() > KEPT * trace.points().size() * window()
            ? new View(spectra, path)
            : view(strip, atWindow(strip.samples().less(course), window()), extent());
    return view.path().length() == 0
        ? course
        : read(view, course, READINGS_IN_TIMESCALE * timescale / view.spectra().window()).course;
  }

  double window() {
    return trace.window();
  }

  Interval extent() {
    return new Interval(runs.get(0).start(), runs.get(runs.size() - 1).end());
  }

  /** Returns the mean power and noise density of the peaks within two windows of a time. */
  Trace.Point around(double time) {
    List<Trace.Point> points = trace.points();
    int low = trace.indexAt(time);
    List<Trace.Point> near = points.subList(Math.max(0, low - 4), Math.min(points.size(), low + 4));
    double power = 0;
    double density = 0;
    for (Trace.Point point : near) {
      power += point.power() / near.size();
      density += point.density() / near.size();
    }
    return new Trace.Point(time, course.frequency(time), 0, power, density);
  }

  private static Baseband atWindow(Baseband samples, double shortest) {
    Baseband level = samples;
    while (RidgeSpectra.WINDOW * level.step() < shortest) {
      level = level.halved();
    }
    return level;
  }

  private static View view(Strip strip, Baseband level, Interval known) {
    RidgeSpectra spectra = new RidgeSpectra(level, strip::gain);
    double margin = spectra.window() / 4;
    return new View(spectra, new RidgePath(spectra, known.start() - margin, known.end() + margin));
  }

  private static View bestView(Strip strip, Course course, Interval known, double shortest) {
    View best = null;
    double most = 0;
    for (Baseband level = atWindow(strip.samples().less(course), shortest);
        level.length() >= 2 * RidgeSpectra.WINDOW;
        level = level.halved()) {
      View view = view(strip, level, known);
      double evidence = view.path().evidence();
      if (best != null && (view.path().length() < LEAST_SPECTRA || evidence < KEPT * KEPT * most)) {
        break;
      }
      most = Math.max(most, evidence);
      best = evidence > 0 && evidence >= KEPT * most ? view : best;
    }
    return best;
  }

  /** Smooths a view's peaks over so many readings, or over the best number if that is 0. */
  private static Ridge read(View view, Course removed, double readings) {
    RidgeSpectra spectra = view.spectra();
    int count = view.path().length();
    double[] times = new double[count];
    double[] frequencies = new double[count];
    double[] contrasts = new double[count];
    List<Trace.Point> points = new ArrayList<>();
    List<Interval> runs = new ArrayList<>();
    for (RidgePath.Run run : view.path().runs()) {
      runs.add(new Interval(spectra.time(run.first()), spectra.time(run.end() - 1)));
      for (int i = run.first(); i < run.end(); i++) {
        int at = points.size();
        int cell = spectra.peakNear(i, view.path().cell(i));
        times[at] = spectra.time(i);
        frequencies[at] =
            removed.frequency(times[at]) + spectra.interpolate(i, cell) * spectra.cell();
        contrasts[at] = Math.max(spectra.contrast(i, cell) - 1, 0.1);
        points.add(
            new Trace.Point(
                times[at],
                frequencies[at],
                (float) spectra.window() / 2,
                contrasts[at] * spectra.noise(i),
                spectra.density(i)));
      }
    }
    double strength = Arrays.stream(contrasts).average().orElseThrow();
    double leastVariance = PEAK_VARIANCE / (strength + NOISY) / Math.pow(spectra.window(), 2);
    TwoWaySmoother smoother =
        new TwoWaySmoother(times, frequencies, weights(contrasts), leastVariance);
    return new Ridge(
        readings == 0 ? smoother.smooth() : smoother.smooth(readings),
        new Trace(1, (int) spectra.window(), points),
        runs,
        view.path().score());
  }

  /** A peak's variance is the noise's, plus that of fading in proportion to the usual power. */
  private static double[] weights(double[] contrasts) {
    double[] weights = new double[contrasts.length];
    for (int i = 0; i < weights.length; i++) {
      int from = Math.max(0, i - STRENGTH_REACH);
      int to = Math.min(weights.length, i + STRENGTH_REACH + 1);
      double usual = 0;
      for (int j = from; j < to; j++) {
        usual += contrasts[j] / (to - from);
      }
      weights[i] = Math.min(contrasts[i], HEAVIEST * usual) / (usual + NOISY);
    }
    return weights;
  }
}
