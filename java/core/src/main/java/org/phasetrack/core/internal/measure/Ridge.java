package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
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
 * @param shownIn the window that shows it best
 * @param fades whether its power comes and goes
 * @param score the log likelihood ratio of the line to noise alone
 */
record Ridge(
    Course course, Trace trace, List<Interval> runs, double shownIn, boolean fades, double score) {
  /** The passes end when two in a row have not lengthened the line, or after so many. */
  private static final int MOST_PASSES = 10;

  /** The longest window is taken that keeps this share of the best one's evidence. */
  private static final double KEPT = 0.75;

  /** One that keeps only this share is taken if it shows the line for so much longer. */
  private static final double LEAST_KEPT = 0.2;

  private static final double GAINED = 0.03;

  /** A window is too long if the line is on in fewer spectra than the shortest smoother needs. */
  private static final int LEAST_SPECTRA = 10;

  /**
   * It is halved up to so often, if that takes the error below this share, as chance seldom does.
   */
  private static final int HALVINGS = 3;

  private static final double SURER = 0.9;

  /** The half must have this contrast, at which one peak in 20 is the noise's. */
  private static final double LEAST_CONTRAST = 4;

  /** Another window must still show the line for this share of the time. */
  private static final double STILL_SHOWN = 0.97;

  /** Another estimate has strayed if it is so many bins away. */
  private static final double STRAYED = 2;

  /** FM that swings by over its own rate leaves no line with much over a sixth of its power. */
  private static final double SIDEBAND = 0.2;

  /** A smoother over so many timescales has the noise bandwidth that the setting means. */
  private static final double TIMESCALES = 1.4;

  /**
   * Refines a course. There is no ridge if no line shows along it.
   *
   * @param known where the line is known to lie near the course
   * @param shortest the shortest window to look for it in
   */
  static Optional<Ridge> along(Clearing clearing, Course guess, Interval known, double shortest) {
    Ridge ridge = null;
    // A line that sweeps goes on at its latest slope, and one that wanders at its mean slope.
    boolean wanders = false;
    for (int pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++) {
      Course course = ridge == null ? guess : wanders ? ridge.course.withMeanSlope() : ridge.course;
      Interval extent = ridge == null ? known : ridge.extent();
      List<Baseband> levels = levels(clearing, course);
      int level = bestLevel(clearing, levels, course, extent, shortest);
      if (level < 0) {
        break;
      }
      ridge = read(clearing, levels.subList(0, level + 1), course, extent);
      boolean grew = ridge.extent().length() > extent.length() + ridge.window();
      idle = grew ? 0 : idle + 1;
      wanders ^= !grew;
    }
    return Optional.ofNullable(ridge);
  }

  /** Returns the course as the phase has it, in the shortest windows in which that is sure. */
  Course byPhase(Clearing clearing) {
    return levels(clearing, course).stream()
        .filter(level -> windowOf(level) >= window() / 4 && windowOf(level) <= shownIn)
        .map(level -> new RidgeView(clearing, level, course, extent()))
        .filter(
            view ->
                view.contrast() >= LEAST_CONTRAST
                    && view.duration() > STILL_SHOWN * extent().length())
        .findFirst()
        .flatMap(RidgeView::phaseSmoother)
        .map(smoother -> smoother.smooth().plus(course))
        .filter(surer -> surer.usualError() < course.usualError())
        .orElse(course);
  }

  /** Returns the course as a smoother with a given timescale has it. */
  Course smoothedOver(Clearing clearing, double timescale) {
    double length = TIMESCALES * timescale;
    RidgeView view = null;
    int used = 0;
    List<Baseband> levels = levels(clearing, course);
    // A window that is too short to show the line would make the track no quicker, only wrong.
    for (int level = levels.size() - 1; level >= 0; level--) {
      if (windowOf(levels.get(level)) <= window()) {
        RidgeView next = new RidgeView(clearing, levels.get(level), course, extent());
        if (next.length() == 0 || (view != null && !isStillShown(next, view))) {
          break;
        }
        view = next;
        used = level;
        if (LEAST_SPECTRA * view.window() <= length) {
          break;
        }
      }
    }
    if (view == null) {
      return course;
    }
    double readings = 2 * length / view.window();
    Course rough = view.smoother().smooth(readings);
    RidgeView about = new RidgeView(clearing, levels(clearing, rough).get(used), rough, extent());
    return fades || about.length() == 0
        ? rough
        : about
            .phaseSmoother()
            .map(smoother -> smoother.smooth(readings).plus(rough))
            .orElse(rough);
  }

  double window() {
    return trace.window();
  }

  Interval extent() {
    return new Interval(runs.get(0).start(), runs.get(runs.size() - 1).end());
  }

  /** Returns whether a frequency is so far off that it cannot be the same line's. */
  boolean isFarFrom(double time, double frequency, double error) {
    return Math.abs(frequency - course.frequency(time)) > STRAYED / window() + 3 * error;
  }

  /**
   * Returns whether a steady line has lost most of its power to sidebands at a time, as FM does.
   */
  boolean isSpreadAt(double time, double usualPower) {
    int next = trace.indexAt(time);
    double power =
        Math.min(
            trace.points().get(next).power(), trace.points().get(Math.max(0, next - 1)).power());
    return !fades && power < SIDEBAND * usualPower;
  }

  /** Returns the mean power and noise density of the peaks within two windows of a time. */
  Trace.Point around(double time) {
    List<Trace.Point> points = trace.points();
    int at = trace.indexAt(time);
    List<Trace.Point> near = points.subList(Math.max(0, at - 4), Math.min(points.size(), at + 4));
    double power = 0;
    double density = 0;
    for (Trace.Point point : near) {
      power += point.power() / near.size();
      density += point.density() / near.size();
    }
    return new Trace.Point(time, course.frequency(time), 0, power, density);
  }

  /** Returns the strip less a course, at each rate that gives at least three spectra. */
  private static List<Baseband> levels(Clearing clearing, Course course) {
    List<Baseband> levels = new ArrayList<>();
    for (Baseband level = clearing.strip().samples().less(course);
        level.length() >= RidgeSpectra.WINDOW;
        level = level.halved()) {
      levels.add(level);
    }
    return levels;
  }

  private static double windowOf(Baseband level) {
    return RidgeSpectra.WINDOW * level.step();
  }

  /** Returns the level whose window shows the line best; -1 if none shows it. */
  private static int bestLevel(
      Clearing clearing, List<Baseband> levels, Course course, Interval known, double shortest) {
    int best = -1;
    RidgeView chosen = null;
    RidgeView strongest = null;
    for (int level = 0; level < levels.size(); level++) {
      if (windowOf(levels.get(level)) >= shortest) {
        RidgeView view = new RidgeView(clearing, levels.get(level), course, known);
        double evidence = view.evidence();
        double most = strongest == null ? 0 : strongest.evidence();
        if (strongest != null
            && (view.length() < LEAST_SPECTRA
                || evidence < LEAST_KEPT * most
                || view.losesPartOf(strongest)
                || view.duration() < STILL_SHOWN * chosen.duration() - view.window())) {
          break;
        }
        strongest = evidence > most ? view : strongest;
        if (evidence > 0
            && (evidence >= KEPT * most
                || view.gainOver(chosen) > Math.max(view.window(), GAINED * chosen.duration()))) {
          best = level;
          chosen = view;
        }
      }
    }
    return best;
  }

  /** Reads the line at the last level, or at a faster one if that is surer. */
  private static Ridge read(
      Clearing clearing, List<Baseband> levels, Course removed, Interval known) {
    RidgeView shown = new RidgeView(clearing, levels.get(levels.size() - 1), removed, known);
    RidgeView view = shown;
    Course course = view.smoother().smooth();
    for (int level = levels.size() - 2;
        level >= Math.max(0, levels.size() - 1 - HALVINGS);
        level--) {
      RidgeView shorter = new RidgeView(clearing, levels.get(level), removed, known);
      Course next = isStillShown(shorter, shown) ? shorter.smoother().smooth() : course;
      if (next.usualError() < SURER * course.usualError()) {
        view = shorter;
        course = next;
      }
    }
    return new Ridge(
        course,
        new Trace(1, (int) view.window(), view.peaks()),
        view.runs(),
        shown.window(),
        view.fades(),
        shown.score());
  }

  private static boolean isStillShown(RidgeView shorter, RidgeView longer) {
    return shorter.contrast() >= LEAST_CONTRAST
        && shorter.duration() >= STILL_SHOWN * (longer.duration() - longer.window());
  }
}
