package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Finds the line nearest a frequency that a user pointed at, in cycles per input sample.
 *
 * <p>A weak line takes longer to show than a strong one. So a line is accepted only within a radius
 * that doubles with every pace, and a strong one far away cannot get in first.
 */
final class LinePicker {
  /** A line that has been picked, as it is at the next sample, and how far out that may be. */
  record Pick(double frequency, double rate, double margin) {}

  /** The radius after one pace: four pixels of a spectrum that is a thousand wide. */
  private static final double FIRST_RADIUS = 1.0 / 256;

  /** Lines whose distances are within this ratio are as near, and the clearer is meant. */
  private static final double AS_NEAR = 1.25;

  /** Two plain lines make a raised one between them, so a raised one must be this much nearer. */
  private static final double RAISED_HANDICAP = 8;

  /** The finder's shortest spectra need about this many samples to confirm a line. */
  private static final double LEAST_PACE = 512;

  /** With no line in the band, it gives up after so many paces. It is a choice. */
  private static final double PATIENCE = 64;

  private final double wanted;
  private final double pace;
  private final DoublePredicate inSpan;
  private final LineFinder finder;
  private final List<Line> seen = new ArrayList<>();
  private final long refining;
  private long position;

  /** Null until a line has been picked. It is then followed until {@link #end}. */
  private Follower follower;

  private long end;
  private double margin;

  /** Takes the samples for which to follow the line, so as to know its frequency and rate well. */
  LinePicker(
      double wanted, double pace, long refining, List<Integer> exponents, DoublePredicate inSpan) {
    this.refining = refining;
    this.wanted = wanted;
    this.pace = Math.max(pace, LEAST_PACE);
    this.inSpan = inSpan;
    finder = new LineFinder(pace, exponents);
    finder.search(0);
  }

  /** The most samples that the next call of {@link #add} may take. */
  long capacity() {
    return follower == null ? finder.due() - position : end - position;
  }

  boolean hasGivenUp() {
    return follower == null && (double) position > PATIENCE * pace;
  }

  /** Takes samples, and returns the line once it is known; until then, null. */
  Pick add(float[] iq, int offset, int count) {
    if (follower == null) {
      List<Line> lines = finder.add(position, iq, offset, count);
      position += count;
      nearest(lines).ifPresent(this::follow);
    } else {
      follower.process(iq, offset, count);
      position += count;
    }
    if (follower == null || position < end) {
      return null;
    }
    Polynomial now = follower.expected((double) position, new Polynomial());
    return new Pick(now.c1, 2 * now.c2, margin + Math.abs(2 * now.c2) * pace);
  }

  private void follow(Line line) {
    Onset onset = LineKeeper.fit(line, finder.history(), Double.POSITIVE_INFINITY, pace);
    follower =
        LineKeeper.catchUp(onset, line.window() / 4.0, line.exponent(), any -> 1, finder.history());
    end = position + refining;
    margin = 2.0 / line.window();
  }

  private Optional<Line> nearest(List<Line> lines) {
    if (lines.isEmpty()) {
      return Optional.empty();
    }
    seen.removeIf(line -> (double) (position - line.end()) > pace + 2.0 * line.window());
    seen.addAll(LineChoice.unaliased(lines, finder.history()));
    seen.removeIf(line -> !inSpan.test(frequency(line)));
    double nearest = seen.stream().mapToDouble(this::distance).min().orElse(Double.NaN);
    double paces = (double) position / pace;
    if (!(paces >= 1 && nearest < FIRST_RADIUS * Math.pow(2, paces - 1))) {
      return Optional.empty();
    }
    return seen.stream()
        .filter(each -> distance(each) <= AS_NEAR * nearest)
        .max(Comparator.comparingDouble(Line::merit).thenComparingLong(Line::end));
  }

  private static double frequency(Line line) {
    return line.frequency() / line.exponent();
  }

  private double distance(Line line) {
    double miss = Math.abs(Turns.wrap(frequency(line) - wanted));
    return line.exponent() == 1 ? miss : RAISED_HANDICAP * miss + FIRST_RADIUS;
  }
}
