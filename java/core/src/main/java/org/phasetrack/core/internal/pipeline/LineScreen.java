package org.phasetrack.core.internal.pipeline;

import java.util.Comparator;
import java.util.List;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;
import org.phasetrack.core.internal.kernel.Turns;

/** Tells a new carrier from what the lines that are already followed put into a spectrum. */
final class LineScreen {
  /** A moving line's frequency is looked at so many times across a window, after its start. */
  private static final int LOOKS = 4;

  /**
   * Keying at f has sidebands under (f / offset)^2 of the carrier. This is the fastest f that is
   * allowed for, in cycles in a pace: usually 128 Hz.
   */
  private static final double FASTEST_KEYING = 64;

  /** Two sidebands are alike within 5 dB, which allows for noise and for where the bins fall. */
  private static final double ALIKE = 3;

  /** A product of plain lines has no more power than they, and a reading of it may be 3 dB high. */
  private static final double BEYOND_PRODUCTS = 2;

  /** Rayleigh fading takes a carrier to so many times its mean power once in 5e8 fades. */
  private static final double BEYOND_FADING = 20;

  private final LineFinder finder;
  private final List<KeptLine> kept;
  private final double pace;
  private final int plainest;

  /** Takes a view of the lines that are followed, and the lowest exponent that is tried. */
  LineScreen(LineFinder finder, List<KeptLine> kept, double pace, int plainest) {
    this.finder = finder;
    this.kept = kept;
    this.pace = pace;
    this.plainest = plainest;
  }

  /** Returns whether a line is too strong to be a followed one's. */
  static boolean dwarfs(Line line, KeptLine other) {
    return line.exponent() == other.exponent() && line.power() > BEYOND_FADING * other.power();
  }

  /** Returns the followed line that passed through a line's bin in its window; null if none did. */
  KeptLine owner(Line line) {
    KeptLine absent = null;
    for (KeptLine other : kept) {
      if (passes(other, line) && !dwarfs(line, other)) {
        if (other.follower().isPresent()) {
          return other;
        }
        absent = other;
      }
    }
    return absent;
  }

  /** Returns whether a line that no follower owns is made by those that are followed. */
  boolean isSpurious(Line line) {
    if (line.exponent() > plainest) {
      double sum = kept.stream().mapToDouble(KeptLine::power).sum();
      // The spectrum is asked too, since the plain lines may not have been found yet.
      return line.power() < BEYOND_PRODUCTS * sum
          || kept.stream().anyMatch(other -> other.exponent() > plainest)
          || line.power() < BEYOND_PRODUCTS * finder.plainPeak(line);
    }
    for (KeptLine other : kept) {
      if (other.exponent() == line.exponent() && other.power() > line.power()) {
        if (isSideband(line, other) || (line.exponent() > 1 && isProduct(line, other))) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns the nearest line within a distance whose amplitude is unsteady; null if there is none.
   * Its follower may be taking the beat of two lines for the fading of one.
   */
  KeptLine misledBy(Line line, double distance) {
    return kept.stream()
        .filter(
            other ->
                other.exponent() == 1
                    && other.replica().isKeyed()
                    && other.distance(line.frequency()) < distance)
        .min(Comparator.comparingDouble(other -> other.distance(line.frequency())))
        .orElse(null);
  }

  /** Returns the other line of such a pair, from the same spectrum; null if it shows none. */
  Line partner(Line line, KeptLine misled, List<Line> lines) {
    double apart = misled.distance(line.frequency());
    return lines.stream()
        .filter(
            other ->
                other.window() == line.window() && other.exponent() == 1 && !other.equals(line))
        .filter(
            other ->
                other.isNear(misled.frequency(), 2 * apart)
                    && (owner(other) == null || misled.equals(owner(other))))
        .max(Comparator.comparingDouble(Line::power))
        .orElse(null);
  }

  private boolean passes(KeptLine other, Line line) {
    double scale = (double) line.exponent() / other.exponent();
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int look = 0; look <= LOOKS; look++) {
      double time = (double) line.end() - (double) line.window() * look / LOOKS;
      double frequency = scale * other.replica().frequency(time);
      lowest = Math.min(lowest, frequency);
      highest = Math.max(highest, frequency);
    }
    double margin = (highest - lowest) / 2 + 3 * scale * other.follower().frequencyError();
    return line.isNear((lowest + highest) / 2, margin);
  }

  /**
   * Whatever changes only a carrier's amplitude leaves every spectrum even about it. So does a pair
   * of lines about a follower that has settled between them, but then nothing is in the middle.
   */
  private boolean isSideband(Line line, KeptLine carrier) {
    double middle = carrier.replica().frequency((double) line.end() - line.window() / 2.0);
    double offset = Turns.wrap(line.frequency() - middle);
    double falloff = FASTEST_KEYING / pace / offset;
    return carrier.replica().isKeyed()
        && line.power() < carrier.power() * falloff * falloff
        && ALIKE * finder.shareAt(line, middle) > 1
        && ALIKE * finder.shareAt(line, middle - offset) > 1;
  }

  /** Raising two signals gives lines midway between theirs, and as far again beyond each. */
  private boolean isProduct(Line line, KeptLine one) {
    double first = one.frequency() * line.exponent();
    for (KeptLine other : kept) {
      double second = other.frequency() * line.exponent();
      if (line.isNear(2 * first - second, 0) || line.isNear((first + second) / 2, 0)) {
        return true;
      }
    }
    return false;
  }
}
