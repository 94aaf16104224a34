package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.kernel.Turns;

/** One line, measured in its strip. With an exponent, it is a line of the raised signal. */
final class MeasuredLine {
  /** A ridge is a line from this score. The survey has already ruled out plain chance. */
  private static final double LEAST_SCORE = 6;

  /** A line that shows only in short spectra must move so many bins, or it is a hump of noise. */
  private static final double LEAST_MOVE = 4;

  /** A follower takes at most so many blocks, unless the line needs shorter spectra. */
  private static final double MOST_BLOCKS = 1 << 15;

  /** Its shortest block is this share of the shortest spectrum that a steady line may need. */
  private static final double BLOCKS_IN_WINDOW = 8;

  /** A neighbour is notched within so many over that block. Beyond it the follower rejects it. */
  private static final double HEARD = 2;

  /** A neighbour under this share of the power pulls the phase by less than a notch would. */
  private static final double HARMLESS = 0.01;

  /** The times at which a neighbour's distance is tested. */
  private static final int GLANCES = 256;

  /** A peak is this line's within so many bins: a Hann window's main lobe and first side lobe. */
  private static final double MAIN_LOBE = 3;

  private final Seed seed;
  private final Strip strip;
  private final Ridge ridge;
  private final List<Interval> presence;
  private final KnotTrack track;
  private final double switching;
  private final double power;

  private MeasuredLine(
      Seed seed, Strip strip, Strip notched, Ridge ridge, List<Interval> presence, Band band) {
    this.seed = seed;
    this.strip = strip;
    this.ridge = ridge;
    this.presence = presence;
    power = ridge.trace().power() * strip.unit() * strip.unit();
    boolean fixed = band.timescale() > 0;
    Course course = fixed ? ridge.smoothedOver(notched, band.timescale()) : ridge.course();
    KnotBlender blender = new KnotBlender(ridge, course, fixed);
    PhasePass pass = new PhasePass(notched, ridge, shortestBlock(seed, strip, band));
    for (Interval stretch : presence) {
      band.unbroken(stretch).forEach(part -> blender.add(part, pass.follow(part)));
    }
    track = new KnotTrack(blender.knots());
    double[] densities = new double[GLANCES];
    Arrays.setAll(densities, i -> track.at(extent().part(i, GLANCES)).density());
    Arrays.sort(densities);
    switching = new Envelope(notched, ridge).switching(presence, densities[GLANCES / 2]);
  }

  /** Measures a seed's line, with any of some others taken out. There is none if it is not real. */
  static Optional<MeasuredLine> of(Seed seed, Strip strip, List<MeasuredLine> others, Band band) {
    return of(seed, strip, strip.guide(), seed.extent(), others, band);
  }

  /** Measures it again, with other neighbours taken out. */
  Optional<MeasuredLine> again(List<MeasuredLine> others, Band band) {
    return of(seed, strip, ridge.course(), ridge.extent(), others, band);
  }

  Seed seed() {
    return seed;
  }

  int exponent() {
    return seed.exponent();
  }

  KnotTrack track() {
    return track;
  }

  double power() {
    return power;
  }

  double window() {
    return ridge.window();
  }

  Interval extent() {
    return new Interval(presence.get(0).start(), presence.get(presence.size() - 1).end());
  }

  /** Returns its peaks, in the units of the recording. */
  Trace trace() {
    double scale = strip.unit() * strip.unit();
    List<Trace.Point> points = new ArrayList<>();
    for (Trace.Point p : ridge.trace().points()) {
      double frequency = ridge.course().frequency(p.time());
      points.add(
          new Trace.Point(p.time(), frequency, p.span(), p.power() * scale, p.density() * scale));
    }
    return new Trace(exponent(), ridge.trace().window(), points);
  }

  /** Returns whether it runs out of its strip, in time or in frequency, within the recording. */
  boolean isCutShort(Interval recording) {
    Interval extent = ridge.extent();
    Interval reach = extent.widened(2 * window());
    double margin = window() / 2;
    return (reach.start() < strip.start() && strip.start() > recording.start() + margin)
        || (reach.end() > strip.end() && strip.end() < recording.end() - margin)
        || !strip.holds(extent.start(), ridge.course().frequency(extent.start()))
        || !strip.holds(extent.end(), ridge.course().frequency(extent.end()));
  }

  /** Returns whether another line is near and strong enough to have moved this one. */
  boolean hears(MeasuredLine other, Band band) {
    return !passages(seed, strip, ridge.course(), other, band).isEmpty();
  }

  /** Returns whether a later line carries on from this one, after a gap shorter than either. */
  boolean leadsTo(MeasuredLine later) {
    double end = ridge.extent().end();
    double start = later.ridge.extent().start();
    double gap = start - end;
    double shorter = Math.min(extent().length(), later.extent().length());
    double middle = (end + start) / 2;
    Course own = ridge.course();
    Course its = later.ridge.course();
    // Each is carried half way at its own rate, and a steady change of rate bends both alike.
    double miss = Math.abs(own.frequency(middle) - its.frequency(middle));
    double moved = Math.abs(its.frequency(start) - own.frequency(end));
    return exponent() == later.exponent()
        && gap > -shorter / 2
        && gap < shorter
        && miss < MAIN_LOBE / Math.min(window(), later.window()) + moved / 4;
  }

  /**
   * Returns whether a peak is this line's, or one of its sidebands. Whatever turns on and off has
   * sidebands, whose amplitude at a distance d is at most its own times its switches over 2 pi d.
   */
  boolean explains(Trace.Point peak, int window, int exponent) {
    Interval times = new Interval(peak.time(), peak.time()).widened(window / 2.0);
    if (times.within(extent()).length() < 0) {
      return false;
    }
    double time = Math.max(extent().start(), Math.min(extent().end(), peak.time()));
    Knot knot = track.at(time);
    if (!knot.present() && !track.at(times.start()).present() && !track.at(times.end()).present()) {
      return false;
    }
    double ratio = (double) exponent / exponent();
    double own = peak.frequency() - (ratio - 1) * knot.frequency();
    double distance = track.distance(own, times) - MAIN_LOBE / window - 3 * ratio * knot.error();
    double strength = ridge.around(time).power() * strip.unit() * strip.unit();
    // A ridge has the mean amplitude, which for Morse is half of that while the key is down.
    double sideband = 2 * ratio * switching / Turns.RADIANS / Math.max(distance, 0);
    return distance <= 0
        ? true
        : peak.power() < Math.max(strength, power) * Math.min(1, sideband * sideband);
  }

  private static Optional<MeasuredLine> of(
      Seed seed, Strip strip, Course guess, Interval known, List<MeasuredLine> others, Band band) {
    Strip notched = strip;
    for (MeasuredLine other : others) {
      for (Interval passage : passages(seed, strip, guess, other, band)) {
        Course course = other.ridge.course();
        double apart = 0;
        for (int i = 0; i < GLANCES; i++) {
          double time = passage.part(i, GLANCES);
          apart += Math.abs(Turns.wrap(course.frequency(time) - guess.frequency(time))) / GLANCES;
        }
        double steady = Math.max(other.window() / 4, Math.min(other.window(), 2 / apart));
        notched = notched.without(course, passage.start(), passage.end(), steady);
      }
    }
    Ridge ridge = Ridge.along(notched, guess, known, seed.window() / 2.0).orElse(null);
    if (ridge == null || ridge.score() < LEAST_SCORE || isHump(ridge, band)) {
      return Optional.empty();
    }
    List<Interval> presence = new Envelope(notched, ridge).presence(band.extent());
    return presence.isEmpty()
        ? Optional.empty()
        : Optional.of(new MeasuredLine(seed, strip, notched, ridge, presence, band));
  }

  private static boolean isHump(Ridge ridge, Band band) {
    var frequencies =
        ridge.trace().points().stream()
            .mapToDouble(point -> ridge.course().frequency(point.time()))
            .summaryStatistics();
    return ridge.window() < band.baseWindow() / 2.0
        && (frequencies.getMax() - frequencies.getMin()) * ridge.window() < LEAST_MOVE;
  }

  private static double shortestBlock(Seed seed, Strip strip, Band band) {
    double forSpeed = Math.min((strip.end() - strip.start()) / MOST_BLOCKS, seed.window() / 4.0);
    return Math.max(forSpeed, Math.min(seed.window(), band.baseWindow()) / BLOCKS_IN_WINDOW);
  }

  /** Returns the times for which another line is near enough to a course to move it. */
  private static List<Interval> passages(
      Seed seed, Strip strip, Course course, MeasuredLine other, Band band) {
    List<Interval> passages = new ArrayList<>();
    if (other.exponent() != seed.exponent() || other.power < HARMLESS * seed.trace().power()) {
      return passages;
    }
    double heard = HEARD / shortestBlock(seed, strip, band);
    for (Interval stretch : other.presence) {
      Interval both = stretch.within(new Interval(strip.start(), strip.end()));
      double step = both.length() / GLANCES;
      boolean near = false;
      for (int i = 0; step > 0 && i < GLANCES; i++) {
        double time = both.part(i, GLANCES);
        double frequency = other.ridge.course().frequency(time);
        boolean was = near;
        near =
            strip.hears(time, frequency)
                && Math.abs(Turns.wrap(frequency - course.frequency(time))) < heard;
        if (near) {
          double start = was ? passages.remove(passages.size() - 1).start() : time - step / 2;
          passages.add(new Interval(start, time + step / 2));
        }
      }
    }
    return passages;
  }
}
