package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;
import org.phasetrack.core.internal.find.SampleHistory;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.LineFit;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Decides which one line to follow. It searches while it has none, or is unsure of the one that it
 * has, and otherwise only glances at the band now and then. It counts in the samples that it is
 * given.
 *
 * <p>A line is kept through a fade, unless a much stronger one appears. A still line at the radio's
 * 0 Hz gives way to any other.
 */
final class LineKeeper implements Keeper {
  /** Another line takes over if it has this many times the power: 10 dB, beyond most fading. */
  private static final double MUCH_STRONGER = 10;

  /** The carrier that was followed before needs only this many times, to be taken back. */
  private static final double STRONGER = 2;

  /** A carrier is given up after so many paces away, or so many of its own longest gaps. */
  private static final double PATIENCE = 4;

  /**
   * After that, no line of like strength is taken in its place for so many such gaps, or half
   * paces.
   */
  private static final double AWAITED = 64;

  /**
   * The shortest block is this share of a pace, or a quarter of the spectrum that showed the line.
   */
  private static final double BLOCKS_IN_PACE = 128;

  /**
   * Where a carrier was last seen, and how far from there it may be looked for.
   *
   * @param awaitedUntil until this sample, only a much stronger line is taken in its place
   * @param number 0 for a seed, which has none yet
   */
  private record Home(
      double sample,
      double frequency,
      double margin,
      double rate,
      double power,
      double awaitedUntil,
      long number) {
    boolean holds(Line line) {
      double far = margin + rate * ((double) line.end() - sample);
      return line.isNear(frequency * line.exponent(), far * line.exponent());
    }
  }

  private final double pace;
  private final boolean avoidsDc;
  private final double halfSpan;
  private final DoubleUnaryOperator shape;
  private final LineFinder finder;
  private final SearchSchedule schedule;
  private final Polynomial scratch = new Polynomial();
  private final CarrierNumbers numbers;
  private Follower follower;
  private long number;
  private boolean onSpike;

  /** Whether the user chose the carrier that is followed or awaited, so that no other is taken. */
  private boolean chosen;

  private long position;
  private double center;

  /** The last carrier that was given up, or a seed; null if there is none. */
  private Home home;

  /** The samples for which earlier followers have held the latest carrier, and its mean power. */
  private double held;

  private double heldPower;

  /** The followers that have been given up since {@link #takeRetired}. */
  private final List<Held> retired = new ArrayList<>();

  /**
   * Makes a keeper.
   *
   * @param halfSpan in cycles per sample; infinite for the whole band
   * @param shape the gain that the samples have been through, by cycles per sample
   */
  LineKeeper(
      AutoPlan plan,
      double pace,
      double halfSpan,
      DoubleUnaryOperator shape,
      CarrierNumbers numbers) {
    this.numbers = numbers;
    this.pace = pace;
    this.halfSpan = halfSpan;
    this.shape = shape;
    avoidsDc = plan.avoidsDc();
    finder = new LineFinder(pace, plan.exponents());
    // In so many samples, a much stronger line would have an SNR of 15 dB.
    schedule = new SearchSchedule(finder, pace, () -> 3 * follower.density());
  }

  @Override
  public void reset(double preferred) {
    follower = null;
    onSpike = false;
    chosen = false;
    position = 0;
    home = Double.isNaN(preferred) ? null : new Home(0, preferred, 0, 0, 0, 0, 0);
    held = 0;
    retired.clear();
    schedule.reset();
  }

  @Override
  public void recall(List<Known> known) {
    if (!known.isEmpty() && known.get(0).chosen()) {
      await(known.get(0).frequency(), known.get(0).margin(pace), known.get(0).number());
    } else if (home != null && !known.isEmpty()) {
      home = new Home(0, home.frequency(), 0, 0, 0, 0, known.get(0).number());
    }
  }

  @Override
  public boolean isChosen(int slot) {
    return chosen;
  }

  @Override
  public void choose(double frequency, double margin) {
    chosen = true;
    onSpike = false;
    if (follower != null) {
      double miss = Turns.wrap(follower.expected((double) position, scratch).c1 - frequency);
      if (Math.abs(miss) < margin) {
        return;
      }
      retired.add(held(0));
      follower = null;
    }
    await(frequency, margin, 0);
  }

  /** Waits for the chosen line alone. A number of 0 is given when it comes. */
  private void await(double frequency, double margin, long itsNumber) {
    chosen = true;
    held = 0;
    double now = (double) position;
    home = new Home(now, frequency, margin, 0, 0, now + AWAITED * pace / 2, itsNumber);
  }

  @Override
  public void setCenter(double ofSpan, double zero) {
    center = ofSpan;
    finder.setZero(zero);
  }

  @Override
  public Held held(int slot) {
    return follower == null ? null : new Held(follower, number);
  }

  @Override
  public void takeRetired(int slot, Consumer<Held> taker) {
    retired.forEach(taker);
    retired.clear();
  }

  @Override
  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      int length = (int) Math.min(count - done, finder.due() - position);
      if (follower != null) {
        follower.process(iq, offset + done, length);
      }
      List<Line> lines =
          schedule.isIdle() ? List.of() : finder.add(position, iq, offset + done, length);
      position += length;
      done += length;
      if (!lines.isEmpty()) {
        consider(lines);
      }
    }
  }

  @Override
  public void review() {
    if (follower != null && isGone()) {
      home = onSpike ? null : homeOf(follower);
      retired.add(held(0));
      follower = null;
    }
    chosen &= follower != null || (home != null && (double) position <= home.awaitedUntil());
    onSpike &= follower != null && finder.isZeroStill();
    schedule.review(
        position, follower == null || onSpike || !follower.isPresent() || follower.age() < pace);
  }

  /** Returns whether a follower has been without its carrier for too long. */
  static boolean hasLostCarrier(Follower follower, double pace) {
    double patience =
        Math.max(Math.min(follower.age(), PATIENCE * pace), PATIENCE * follower.hang());
    return follower.absence() > patience || follower.isLost();
  }

  /** Fits a line, at a rate that would keep it in the span for long enough to be of use. */
  static Onset fit(Line line, SampleHistory history, double halfSpan, double pace) {
    return LineFit.fit(
        line, history, line.exponent() * halfSpan / (PATIENCE * PATIENCE * pace), pace);
  }

  /** Starts a follower, and runs it up to the latest of the stored samples. */
  static Follower catchUp(
      Onset onset,
      double shortestBlock,
      int exponent,
      DoubleUnaryOperator shape,
      SampleHistory history) {
    Follower next = new Follower(onset, shortestBlock, exponent, shape, Follower.LIVE_DEPTH);
    float[] replayed = new float[2 * Planar.BATCH];
    for (long at = onset.sample(); at < history.end(); at += Planar.BATCH) {
      int count = (int) Math.min(Planar.BATCH, history.end() - at);
      history.read(at, count, replayed);
      next.process(replayed, 0, count);
    }
    return next;
  }

  private boolean isGone() {
    return hasLostCarrier(follower, pace)
        || !isInSpan(follower.expected((double) position, scratch).c1);
  }

  /** A carrier is awaited for longer, the longer it was there and the longer its gaps were. */
  private Home homeOf(Follower lost) {
    double sample = (double) position - lost.absence();
    heldPower += (lost.power() - heldPower) * (held == 0 ? 1 : lost.age() / (held + lost.age()));
    held += lost.age();

    double wait = Math.min(held / 2, AWAITED * Math.max(lost.hang(), pace / 2));
    return new Home(
        sample,
        lost.sureFrequency(),
        1 / lost.blockLength(),
        lost.likelyRate(),
        heldPower,
        sample + wait,
        number);
  }

  private boolean isInSpan(double frequency) {
    return Math.abs(frequency - center) <= halfSpan;
  }

  private void consider(List<Line> lines) {
    Line line = LineChoice.best(lines, finder.history(), found -> isWanted(found) && isHome(found));
    if (line == null) {
      line = LineChoice.best(lines, finder.history(), found -> isWanted(found) && !isSpike(found));
    }
    if (line == null && follower == null) {
      line = LineChoice.best(lines, finder.history(), this::isWanted);
    }
    if (line != null && schedule.isGlancing()) {
      schedule.challenge(position);
    } else if (line != null) {
      tryLine(line);
    }
  }

  private boolean isSpike(Line line) {
    return avoidsDc && finder.isSpike(line);
  }

  private boolean isHome(Line line) {
    return home != null && home.holds(line) && !isSpike(line);
  }

  private boolean isWanted(Line line) {
    // A spectrum whose bins are wider than half the span cannot tell what lies inside it.
    if (!isInSpan(line.frequency() / line.exponent())
        || line.window() * halfSpan * line.exponent() < 1) {
      return false;
    }
    if (follower == null) {
      return home == null
          || (double) position > home.awaitedUntil()
          || home.holds(line)
          || (!chosen && line.power() > MUCH_STRONGER * home.power());
    }
    if (isOwn(line)) {
      // It is our own carrier, and is worth a new start only if the follower has missed it.
      return line.exponent() == follower.exponent()
          && !follower.isPresent()
          && follower.absence() > 2.0 * line.window();
    }
    return onSpike
        || (!chosen
            && line.exponent() <= follower.exponent()
            && line.power() > (isHome(line) ? STRONGER : MUCH_STRONGER) * follower.power());
  }

  private boolean isOwn(Line line) {
    double expected = follower.expected((double) position - line.window() / 2.0, scratch).c1;
    return line.isNear(expected * line.exponent(), 3 * follower.frequencyError());
  }

  /**
   * A block's first nulls lie one over its length away, which shuts out what is beyond the span.
   */
  private double shortestBlock(Line line) {
    return Math.max(
        Math.min(pace / BLOCKS_IN_PACE, line.window() / 4.0), 0.5 / halfSpan / line.exponent());
  }

  /** Runs a follower over the samples that showed a line, and keeps it if it sees the line too. */
  private void tryLine(Line line) {
    SampleHistory history = finder.history();
    Onset onset = fit(line, history, halfSpan, pace);
    Follower next = catchUp(onset, shortestBlock(line), line.exponent(), shape, history);
    if (next.isConfirmed()) {
      if (follower != null) {
        retired.add(held(0));
      }
      if (follower == null || !isOwn(line)) {
        number = isHome(line) && home.number() != 0 ? home.number() : numbers.next();
      }
      follower = next;
      onSpike = !chosen && isSpike(line);
      schedule.endChallenge();
      held = isHome(line) ? held : 0;
      home = isHome(line) ? null : home;
    }
  }
}
