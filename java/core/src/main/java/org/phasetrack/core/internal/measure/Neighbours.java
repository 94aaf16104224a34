package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/** Takes the other lines that come near one out of its strip, so that none pulls it. */
final class Neighbours {
  /** The times at which a neighbour's distance is tested. */
  private static final int GLANCES = 256;

  /** A line keeps its amplitude and phase for this share of its ridge's window. */
  private static final double STEADY = 0.25;

  /** What stays within so many bins of a line is that line. */
  private static final double SAME = 1.5;

  /** Only so many of the strongest are taken out, which bounds the work in a crowd. */
  private static final int MOST = 8;

  private final Strip strip;
  private final Course course;
  private final double window;
  private final double power;
  private final double heard;

  /**
   * Takes what is known of the line itself.
   *
   * @param heard the distance beyond which a neighbour does no harm
   */
  Neighbours(Strip strip, Course course, double window, double power, double heard) {
    this.strip = strip;
    this.course = course;
    this.window = window;
    this.power = power;
    this.heard = heard;
  }

  boolean includes(MeasuredLine other) {
    return !passages(other).isEmpty();
  }

  /**
   * Returns the strip without some lines of the same exponent, of which some were found earlier.
   */
  Clearing without(List<MeasuredLine> others, List<MeasuredLine> earlier, Band band) {
    Baseband samples = strip.samples();
    List<MeasuredLine> strongest =
        others.stream()
            .filter(this::includes)
            .sorted(Comparator.comparingDouble(MeasuredLine::power).reversed())
            .limit(MOST)
            .toList();
    for (MeasuredLine other : strongest) {
      for (Interval passage : passages(other)) {
        double apart = meanDistance(other, passage);
        if (apart * Math.min(window, other.window()) > SAME) {
          Baseband part =
              samples.part(samples.index(passage.start()), samples.index(passage.end()));
          // Where two cross, what lies along both is taken to be the stronger one's.
          Baseband theirs =
              other.power() > power ? part : part.minus(part.along(course, steady(window, apart)));
          samples =
              samples.with(part.minus(theirs.along(other.course(), steady(other.window(), apart))));
        }
      }
    }
    List<MeasuredLine> owners = earlier.stream().filter(this::isInReach).toList();
    return new Clearing(strip.with(samples), band, owners);
  }

  /** Returns whether a ridge could stray on to another line. */
  private boolean isInReach(MeasuredLine other) {
    Interval both = other.extent().within(new Interval(strip.start(), strip.end()));
    for (int i = 0; both.length() > 0 && i < GLANCES; i++) {
      if (strip.hears(both.part(i, GLANCES), other.course().frequency(both.part(i, GLANCES)))) {
        return true;
      }
    }
    return false;
  }

  /** A triangle that reaches so far has its second null at the other line, or nearer. */
  private static double steady(double window, double apart) {
    return Math.max(STEADY * window, 2 / apart);
  }

  private double meanDistance(MeasuredLine other, Interval passage) {
    double sum = 0;
    for (int i = 0; i < GLANCES; i++) {
      sum += distance(other, passage.part(i, GLANCES));
    }
    return sum / GLANCES;
  }

  private double distance(MeasuredLine other, double time) {
    return Math.abs(Turns.wrap(other.course().frequency(time) - course.frequency(time)));
  }

  /** Returns the times for which another line is near enough to pull this one. */
  private List<Interval> passages(MeasuredLine other) {
    List<Interval> passages = new ArrayList<>();
    for (Interval stretch : other.presence()) {
      Interval both = stretch.within(new Interval(strip.start(), strip.end()));
      double step = both.length() / GLANCES;
      boolean near = false;
      for (int i = 0; step > 0 && i < GLANCES; i++) {
        double time = both.part(i, GLANCES);
        boolean was = near;
        near = distance(other, time) < heard && strip.hears(time, other.course().frequency(time));
        if (near) {
          double start = was ? passages.remove(passages.size() - 1).start() : time - step / 2;
          passages.add(new Interval(start, time + step / 2));
        }
      }
    }
    return passages;
  }
}
