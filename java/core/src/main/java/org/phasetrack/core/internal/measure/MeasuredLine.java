package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.phasetrack.core.internal.filter.Knot;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.kernel.Turns;

/** One line, measured in its strip. With an exponent, it is a line of the raised signal. */
final class MeasuredLine {
  /** A ridge is a line from this score. Static through a filter reaches about 15. */
  private static final double LEAST_SCORE = 18;

  /** A follower takes at most so many blocks, unless the line needs shorter spectra. */
  private static final double MOST_BLOCKS = 1 << 15;

  /** A follower hears neighbours within so many over its shortest block: two lobes of that. */
  private static final double HEARD = 2;

  /** The times at which its lock is read, or it is compared with another. */
  private static final int GLANCES = 256;

  /** A peak is this line's within so many bins: a Hann window's main lobe and first side lobe. */
  private static final double MAIN_LOBE = 3;

  /** Nor is it if it has over so many times the power. Keying gives 5, and fading 6 on top. */
  private static final double SURGE = 30;

  /** A follower locks on noise that is a few blocks wide for less than this share of the time. */
  private static final double MOSTLY = 0.8;

  /** PSK's raised line is so many times sharper than its spectrum, and no more times briefer. */
  private static final double SHARPER = 4;

  private final Seed seed;
  private final Strip strip;
  private final Ridge ridge;
  private final List<Interval> presence;
  private final KnotTrack track;
  private final double switching;
  private final double power;
  private final double noise;

  /** Whether it could be the spectrum of PSK: wide in a waterfall, and seldom locked. */
  private final boolean broad;

  private MeasuredLine(
      Seed seed, Strip strip, Clearing clearing, Ridge ridge, List<Interval> presence, Band band) {
    this.seed = seed;
    this.strip = strip;
    this.ridge = ridge;
    this.presence = presence;
    power = ridge.trace().power() * strip.unit() * strip.unit();
    PhasePass pass = new PhasePass(clearing, ridge, shortestBlock(seed, strip, band));
    List<Interval> parts = presence.stream().flatMap(run -> band.unbroken(run).stream()).toList();
    List<List<Knot>> followed = parts.stream().map(pass::follow).toList();
    List<Knot> all = followed.stream().flatMap(List::stream).toList();
    KnotBlender blender = KnotBlender.of(clearing, ridge, all);
    for (int i = 0; i < parts.size(); i++) {
      blender.add(parts.get(i), followed.get(i));
    }
    track = new KnotTrack(blender.knots());
    // A follower counts a neighbour that beats with the line as noise, so that is not taken for
    // keying.
    double[] densities = all.stream().mapToDouble(Knot::density).sorted().toArray();
    Trace.Point middle = ridge.around(extent().middle());
    double density =
        all.isEmpty() ? middle.density() / middle.power() : densities[densities.length / 2];
    noise = density * power;
    long locked =
        IntStream.range(0, GLANCES)
            .filter(i -> track.at(extent().part(i, GLANCES)).locked())
            .count();
    broad = window() < band.squareWindow() && locked < GLANCES * MOSTLY;
    switching = new Envelope(clearing.strip(), ridge).switching(presence, density);
  }

  /** Measures a seed's line, with any of some others taken out. There is none if it is not real. */
  static Optional<MeasuredLine> of(Seed seed, Strip strip, List<MeasuredLine> others, Band band) {
    Neighbours neighbours =
        new Neighbours(
            strip,
            strip.guide(),
            seed.window(),
            seed.trace().power(),
            HEARD / shortestBlock(seed, strip, band));
    return of(
        seed, strip, neighbours.without(others, others, band), strip.guide(), seed.extent(), band);
  }

  /** Measures it again, with other neighbours taken out. */
  Optional<MeasuredLine> again(List<MeasuredLine> others, List<MeasuredLine> earlier, Band band) {
    return of(
        seed,
        strip,
        neighbours(band).without(others, earlier, band),
        course(),
        ridge.extent(),
        band);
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

  /** Returns whether it is only the spectrum of a suppressed carrier. */
  boolean isSpectrumOf(MeasuredLine raised) {
    return surrounds(raised)
        && raised.ridge.shownIn() >= SHARPER * ridge.shownIn()
        && raised.extent().length() > extent().length() / SHARPER;
  }

  /** Returns whether it is broad, and a line of the raised signal has its carrier within it. */
  boolean surrounds(MeasuredLine raised) {
    return isSpectrumOf(raised.around(raised.extent().middle()), raised.exponent());
  }

  /** Returns whether it could be that, for a peak of the raised signal. */
  boolean isSpectrumOf(Trace.Point peak, int exponent) {
    double miss = course().frequency(peak.time()) - peak.frequency() * exponent() / exponent;
    double own = around(peak.time()).power();
    // Raising a signal that is below the noise loses as much again for each further power.
    double expected = own * Math.pow(Math.min(1, own / peak.density()), exponent - 1);
    return broad
        && exponent > exponent()
        && extent().holds(peak.time())
        && Math.abs(miss) * window() < MAIN_LOBE
        && peak.power() > expected / SURGE;
  }

  /** Returns its power and noise near a time, in the units of the recording. */
  private Trace.Point around(double time) {
    return ridge.around(time).times(strip.unit() * strip.unit());
  }

  Course course() {
    return ridge.course();
  }

  List<Interval> presence() {
    return presence;
  }

  double power() {
    return power;
  }

  /** The power that the noise would have if it were everywhere as dense as beside it. */
  double noise() {
    return noise;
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
          new Trace.Point(p.time(), frequency, p.span(), p.power(), p.density()).times(scale));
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
    return neighbours(band).includes(other);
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
        && start > ridge.extent().start()
        && later.ridge.extent().end() > end
        && gap < shorter
        // Two that are side by side for long are neighbours, unless no spectrum could part them.
        && (-gap < shorter / 2 || coincides(later, new Interval(start, end)))
        && miss < MAIN_LOBE / Math.min(window(), later.window()) + moved / 4;
  }

  private boolean coincides(MeasuredLine other, Interval times) {
    double halfBin = 0.5 / Math.max(window(), other.window());
    return IntStream.range(0, GLANCES)
        .mapToDouble(i -> times.part(i, GLANCES))
        .allMatch(
            time ->
                Math.abs(track.at(time).frequency() - other.track.at(time).frequency()) < halfBin);
  }

  /**
   * Returns whether a peak is this line's, or one of its sidebands. Whatever turns on and off has
   * sidebands, whose amplitude at a distance d is at most its own times its switches over 2 pi d.
   */
  boolean explains(Trace.Point peak, double window, int exponent) {
    Interval times = new Interval(peak.time(), peak.time()).widened(window / 2);
    if (times.within(extent()).length() < 0) {
      return false;
    }
    double time = Math.max(extent().start(), Math.min(extent().end(), peak.time()));
    Knot knot = track.at(time);
    if (!knot.present() && !track.at(times.start()).present() && !track.at(times.end()).present()) {
      return false;
    }
    if (isSpectrumOf(peak, exponent) && window > 2 * window()) {
      return false;
    }
    double ratio = (double) exponent / exponent();
    double own = peak.frequency() - (ratio - 1) * knot.frequency();
    double distance = track.distance(own, times) - MAIN_LOBE / window - 3 * ratio * knot.error();
    double strength = around(time).power();
    // A ridge has the mean amplitude, which for Morse is half of that while the key is down.
    double sideband = 2 * ratio * switching / Turns.RADIANS / Math.max(distance, 0);
    return peak.power()
        < Math.max(strength, power) * (distance <= 0 ? SURGE : Math.min(1, sideband * sideband));
  }

  private static Optional<MeasuredLine> of(
      Seed seed, Strip strip, Clearing clearing, Course guess, Interval known, Band band) {
    double shortest = Math.max(seed.window() / 2, Math.min(seed.window(), band.baseWindow()));
    Ridge ridge = Ridge.along(clearing, guess, known, shortest / Math.sqrt(2)).orElse(null);
    if (ridge == null || ridge.score() < LEAST_SCORE || HumpCheck.isHump(seed, ridge, band)) {
      return Optional.empty();
    }
    List<Interval> presence = new Envelope(clearing.strip(), ridge).presence(band.extent());
    return presence.isEmpty()
        ? Optional.empty()
        : Optional.of(new MeasuredLine(seed, strip, clearing, ridge, presence, band));
  }

  private static double shortestBlock(Seed seed, Strip strip, Band band) {
    double forSpeed = Math.min((strip.end() - strip.start()) / MOST_BLOCKS, seed.window() / 4.0);
    return Math.max(forSpeed, seed.shortestBlock(band));
  }

  private Neighbours neighbours(Band band) {
    return new Neighbours(
        strip, course(), window(), power, HEARD / shortestBlock(seed, strip, band));
  }
}
