package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Makes one run of knots from a follower's and a ridge's. Phase and lock are the follower's. The
 * frequency is from whichever is surer, and the ridge fills the times that the follower lacks.
 */
final class KnotBlender {
  /** Knots are kept so many to a cycle of the bandwidth in use, so that cubics join them well. */
  private static final double PER_CYCLE = 8;

  /** Two estimates disagree beyond so many of their joint deviations. */
  private static final double DISAGREE = 4;

  /**
   * Three eighths of a follower's variance is the lag of a rate that wanders at every scale. Real
   * carriers are smoother than that, and this takes out the half of it.
   */
  private static final double SMOOTHER = 0.9;

  /**
   * A phase that swings over less than a radian, here in turns, leaves nearly all of the power in
   * one line. The eye sees sidebands, and no change of frequency. It is looked at so often on each
   * side of a knot.
   */
  private static final double SIDEBANDS = 1 / Turns.RADIANS;

  private static final int LOOKS = 8;

  /** Where the frequency comes from. */
  private enum Choice {
    SURER,
    COURSE,
    /** From a course that may be too smooth. Where a locked follower shows that, it is an error. */
    COURSE_WITH_LAG
  }

  private final Ridge ridge;
  private final Course course;
  private final Choice choice;

  /** The most samples between knots that keep all of the course's detail. */
  private final double step;

  private final List<Knot> knots = new ArrayList<>();
  private final Polynomial scratch = new Polynomial();

  /** The whole turns that are added to the follower's, so that the phase runs on across a slip. */
  private long offset;

  /** Chooses the course and its part, from the settings and from all of the follower's knots. */
  static KnotBlender of(Clearing clearing, Ridge ridge, List<Knot> followed) {
    double timescale = clearing.band().timescale();
    if (timescale > 0) {
      Course quick = ridge.smoothedOver(clearing, timescale);
      double step = Math.max(timescale / PER_CYCLE, quick.spacing());
      return new KnotBlender(ridge, quick, Choice.COURSE_WITH_LAG, step);
    }
    return FollowerCheck.fails(followed, ridge)
        ? new KnotBlender(
            ridge, ridge.fades() ? ridge.course() : ridge.byPhase(clearing), Choice.COURSE)
        : new KnotBlender(ridge, ridge.course(), Choice.SURER);
  }

  private KnotBlender(Ridge ridge, Course course, Choice choice) {
    this(ridge, course, choice, Double.POSITIVE_INFINITY);
  }

  private KnotBlender(Ridge ridge, Course course, Choice choice, double step) {
    this.step = Math.min(step, ridge.window() / 2);
    this.ridge = ridge;
    this.course = course;
    this.choice = choice;
  }

  /** In order of time. The last of each stretch is followed by one that is absent. */
  List<Knot> knots() {
    return knots;
  }

  /** Takes the next stretch for which the line is present, with the follower's knots in it. */
  void add(Interval stretch, List<Knot> followed) {
    double time = stretch.start();
    for (int i = 0; i < followed.size(); i++) {
      Knot knot = followed.get(i);
      boolean apart = i == 0 || knot.slipped() || knot.time() - time > ridge.window();
      if (apart && knot.time() > time) {
        fill(time, knot.time(), i == 0, knot);
      } else if (!apart && choice == Choice.COURSE_WITH_LAG) {
        fillBetween(followed.get(i - 1), knot);
      }
      boolean last = i + 1 == followed.size() || followed.get(i + 1).slipped();
      if (apart || last || isNeeded(knot, followed.get(i + 1))) {
        int index = i;
        append(blend(knot, () -> !keepsToCourse(followed, index)), apart);
      }
      time = knot.time();
    }
    Knot near = followed.isEmpty() ? null : followed.get(followed.size() - 1);
    fill(time, stretch.end(), followed.isEmpty(), near);
    appendFromCourse(stretch.end(), near);
    knots.add(Knot.absent(Math.nextUp(knots.get(knots.size() - 1).time())));
  }

  private boolean isNeeded(Knot knot, Knot next) {
    Knot last = knots.get(knots.size() - 1);
    double spacing = Math.min(1 / knot.bandwidth() / PER_CYCLE, step);
    return knot.locked() != last.locked()
        || knot.locked() != next.locked()
        || next.time() - last.time() > spacing;
  }

  /** Adds the course's knots between two times, and at the first if that is wanted. */
  private void fill(double from, double to, boolean atFirst, Knot near) {
    if (atFirst) {
      appendFromCourse(from, near);
    }
    for (double time = from + step; time < to; time += step) {
      appendFromCourse(time, near);
    }
  }

  /** The user's bandwidth may show detail between two of a slow follower's knots. */
  private void fillBetween(Knot from, Knot to) {
    KnotTrack pair = new KnotTrack(List.of(from, to, Knot.absent(Math.nextUp(to.time()))));
    int steps = (int) Math.ceil((to.time() - from.time()) / step);
    for (int k = 1; k < steps; k++) {
      append(
          blend(pair.at(from.time() + (to.time() - from.time()) * k / steps), () -> false), false);
    }
  }

  /** Returns whether the follower's phase stays near the course's for a window around a knot. */
  private boolean keepsToCourse(List<Knot> followed, int index) {
    double spacing =
        (followed.get(followed.size() - 1).time() - followed.get(0).time()) / followed.size();
    double reach = Math.max(1, ridge.window() / 2 / spacing);
    double own = lessCourse(followed.get(index));
    for (int k = -LOOKS; k <= LOOKS; k++) {
      long other =
          Math.max(
              0,
              Math.min(
                  followed.size() - 1,
                  index + Math.round(Math.min(reach, followed.size()) * k / LOOKS)));
      if (Math.abs(Turns.wrap(lessCourse(followed.get((int) other)) - own)) > SIDEBANDS) {
        return false;
      }
    }
    return true;
  }

  private double lessCourse(Knot knot) {
    course.expand(knot.time(), scratch);
    return knot.phase() - scratch.c0;
  }

  /** Takes whether the follower's phase shows that the course has missed something. */
  private Knot blend(Knot knot, BooleanSupplier leaves) {
    double error = course.error(knot.time());
    course.expand(knot.time(), scratch);
    double miss = Math.abs(knot.frequency() - scratch.c1);
    boolean disagree = miss > DISAGREE * Math.hypot(error, knot.error());
    if (choice == Choice.COURSE_WITH_LAG && knot.locked()) {
      error = Math.max(error, miss - knot.error());
    }
    // A follower takes far neighbours for noise, and a ridge takes the line's own sidebands.
    Trace.Point around = ridge.around(knot.time());
    double frequency = scratch.c1;
    double rate = 2 * scratch.c2;
    boolean own =
        choice == Choice.SURER
            && (disagree
                ? knot.locked() && (knot.error() < error || leaves.getAsBoolean())
                : knot.error() < error);
    return new Knot(
        knot.time(),
        knot.turns(),
        knot.phase(),
        own ? knot.frequency() : frequency,
        own ? knot.rate() : rate,
        own ? SMOOTHER * knot.error() : error,
        Math.min(knot.density(), around.density() / around.power()),
        own ? knot.bandwidth() : Math.max(1 / ridge.window(), 1 / step / PER_CYCLE),
        true,
        knot.locked(),
        knot.slipped());
  }

  /** Takes a follower's knot nearby, or null. Within a few of its blocks, that is the better. */
  private void appendFromCourse(double time, Knot near) {
    Trace.Point around = ridge.around(time);
    course.expand(time, scratch);
    Knot knot =
        new Knot(
            time,
            0,
            0,
            scratch.c1,
            2 * scratch.c2,
            course.error(time),
            around.density() / around.power(),
            1 / ridge.window(),
            true,
            false,
            true);
    if (near != null && Math.abs(time - near.time()) * near.bandwidth() < 1) {
      double frequency = near.frequency() + near.rate() * (time - near.time());
      knot =
          blend(
              new Knot(
                  time,
                  0,
                  0,
                  frequency,
                  near.rate(),
                  2 * near.error(),
                  near.density(),
                  near.bandwidth(),
                  true,
                  false,
                  true),
              () -> false);
    }
    if (knots.isEmpty() || time > knots.get(knots.size() - 1).time()) {
      double phase = carriedOn(knot);
      double whole = Turns.nearest(phase);
      knots.add(knot.withPhase(lastTurns() + (long) whole, phase - whole, true));
    }
  }

  private void append(Knot knot, boolean slipped) {
    if (slipped) {
      offset = lastTurns() + (long) Turns.nearest(carriedOn(knot) - knot.phase()) - knot.turns();
    }
    if (knots.isEmpty() || knot.time() > knots.get(knots.size() - 1).time()) {
      knots.add(knot.withPhase(knot.turns() + offset, knot.phase(), slipped));
    }
  }

  private Knot lastPresent() {
    int last = knots.size() - 1;
    return last < 0 ? null : knots.get(knots.get(last).present() ? last : last - 1);
  }

  private long lastTurns() {
    return knots.isEmpty() ? 0 : lastPresent().turns();
  }

  /** Returns the phase that the last knot's would have run on to, less that one's whole turns. */
  private double carriedOn(Knot next) {
    Knot last = lastPresent();
    return last == null
        ? 0
        : last.phase() + (next.time() - last.time()) * (last.frequency() + next.frequency()) / 2;
  }
}
