package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.follow.Replica;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Planar;

/**
 * Follows several lines that one finder shows. Each follower subtracts its neighbours, which keeps
 * it on its own line through a crossing. A {@link SlotRule} chooses the lines that have slots. A
 * few <i>spares</i> are followed too: those that may earn a slot, and those near enough to disturb
 * one.
 *
 * <p>The followers read the finder's history at fixed samples, the strongest first, so what each
 * knows of the others does not depend on how the input is cut.
 */
final class CrowdKeeper implements Keeper {
  /**
   * The shortest block is this share of a pace, or half the spectrum that showed the line. It is
   * four times a lone line's, which costs a quarter as much and hears a quarter as many neighbours.
   */
  private static final double BLOCKS_IN_PACE = 32;

  /** Such a block's follower hears lines up to so many cycles in a pace away. */
  private static final double REACH = 4 * BLOCKS_IN_PACE;

  /** A neighbour with less than this share of a line's power moves its phase by under 0.1 rad. */
  private static final double HARMLESS = 0.01;

  /** A spare is dropped when it is this many times too far or too weak to have been taken. */
  private static final double HYSTERESIS = 2;

  /**
   * Two followers are on one line if they stay within so many cycles in a pace, for so many paces.
   */
  private static final double MERGED = 0.25;

  private static final double MERGED_PACES = 4;

  /** Up to this pace, 130 kS/s as a rule, a search that never rests takes under 3% of a core. */
  private static final double CHEAP_PACE = 1 << 16;

  /** The followers fall at most so many samples behind, an eighth of the longest history. */
  private static final int LONGEST_WAIT = 1 << 18;

  /** From so many slots, one transform of the input costs less than a reducer for each. */
  private static final int SHARED_FROM = 12;

  /**
   * A sub-band has at least so many samples in a block, and so its bins are wider than the reach.
   */
  private static final int SAMPLES_IN_BLOCK = 128;

  /** A shorter step would save nothing, and a longer one's transform would leave the cache. */
  private static final int LEAST_STEP = 16;

  private static final int GREATEST_STEP = 256;

  private static final Comparator<KeptLine> STRONGEST_FIRST =
      Comparator.comparingDouble(KeptLine::power).reversed();

  private final double pace;
  private final double halfSpan;
  private final boolean avoidsDc;
  private final DoubleUnaryOperator shape;
  private final LineFinder finder;
  private final SearchSchedule schedule;
  private final LineScreen screen;
  private final Slots slots;
  private final SlotRule rule;

  /** Null if each follower reduces the input for itself. */
  private final SubBands bands;

  private final int mostKept;
  private final List<KeptLine> kept = new ArrayList<>();
  private final float[] buffer = new float[2 * Planar.BATCH];
  private long position;

  /** The sample that the followers have been brought up to. */
  private long followed;

  private double center;

  /**
   * Makes a keeper.
   *
   * @param decimation input samples for each that it is given
   * @param halfSpan in cycles per sample; infinite for the whole band
   * @param shape the gain that the samples have been through, by cycles per sample
   */
  CrowdKeeper(
      AutoPlan plan,
      int decimation,
      double halfSpan,
      DoubleUnaryOperator shape,
      CarrierNumbers numbers) {
    this.halfSpan = halfSpan;
    this.shape = shape;
    pace = plan.pace() / decimation;
    avoidsDc = plan.avoidsDc();
    finder = new LineFinder(pace, plan.exponents());
    schedule = new SearchSchedule(finder, pace, this::leastWindow);
    screen =
        new LineScreen(finder, Collections.unmodifiableList(kept), pace, plan.exponents().get(0));
    slots = new Slots(plan.slots(), pace, numbers);
    rule =
        plan.named().isEmpty()
            ? new StrongestLines(slots, pace)
            : new NamedLines(slots, pace, plan.named(), decimation);
    // The spares are a choice: enough for two neighbours a side of one line, and more in a crowd.
    mostKept = plan.slots() + 4 + plan.slots() / 4;
    double longest = pace / BLOCKS_IN_PACE / SAMPLES_IN_BLOCK;
    bands =
        plan.slots() < SHARED_FROM || longest < LEAST_STEP
            ? null
            : new SubBands(finder.history(), Fourier.size(longest / 2, LEAST_STEP, GREATEST_STEP));
  }

  @Override
  public void reset(double preferred) {
    kept.clear();
    slots.clear();
    screen.clear();
    if (bands != null) {
      bands.clear();
    }
    if (!Double.isNaN(preferred)) {
      slots.await(new Known(0, 0, preferred, 0));
    }
    position = 0;
    followed = 0;
    schedule.reset();
  }

  @Override
  public void recall(List<Known> known) {
    known.forEach(slots::await);
  }

  @Override
  public void setCenter(double ofSpan, double zero) {
    center = ofSpan;
    finder.setZero(zero);
    rule.setZero(zero);
  }

  @Override
  public Held held(int slot) {
    return slots.held(slot);
  }

  @Override
  public void takeRetired(int slot, Consumer<Held> taker) {
    slots.takeRetired(slot, taker);
  }

  @Override
  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      long stop = Math.min(finder.due(), followed + LONGEST_WAIT);
      int length = (int) Math.min(count - done, stop - position);
      List<Line> lines = finder.add(position, iq, offset + done, length);
      position += length;
      done += length;
      if (position == followed + LONGEST_WAIT) {
        follow();
      }
      if (!lines.isEmpty()) {
        consider(lines);
      }
    }
  }

  @Override
  public void review() {
    follow();
    List<KeptLine> spares = new ArrayList<>();
    for (KeptLine line : List.copyOf(kept)) {
      line.setSpike(line.isSpike() && finder.isZeroStill());
      boolean spare = slots.of(line) < 0;
      if (isGone(line) || (spare && !isUseful(line))) {
        drop(line);
      } else if (spare) {
        line.follower().dropKnots();
        spares.add(line);
      }
    }
    spares.removeIf(line -> !line.follower().isPresent());
    if (!spares.isEmpty()) {
      rule.assign(spares, position);
    }
    schedule.review(position, pace <= CHEAP_PACE || isUnsure());
  }

  /** Brings every follower up to the latest sample. */
  private void follow() {
    if (followed < position) {
      kept.sort(STRONGEST_FIRST);
      for (KeptLine line : kept) {
        // The margin is for how far two lines may move before the next call.
        line.follower().setNeighbours(neighbours(line, 2 * line.follower().reach()));
        line.followTo(position, buffer);
      }
      followed = position;
    }
  }

  /** A raised signal is not the sum of its lines, so only plain lines are subtracted. */
  private List<Replica> neighbours(KeptLine line, double distance) {
    List<Replica> near = new ArrayList<>();
    for (KeptLine other : kept) {
      if (line.distance(other.frequency()) < distance
          && !other.equals(line)
          && other.exponent() == 1
          && line.exponent() == 1) {
        near.add(other.replica());
      }
    }
    return near;
  }

  private boolean isUnsure() {
    for (int slot = 0; slot < slots.count(); slot++) {
      KeptLine line = slots.line(slot);
      if (line == null
          || line.isSpike()
          || !line.follower().isPresent()
          || line.follower().age() < pace) {
        return true;
      }
    }
    return false;
  }

  /**
   * In so many samples, a line as strong as the weakest that is kept would have an SNR of 15 dB.
   */
  private double leastWindow() {
    return 30 * kept.stream().mapToDouble(line -> line.follower().density()).max().orElse(0);
  }

  private boolean isGone(KeptLine line) {
    boolean merged = false;
    for (int i = 0; !kept.get(i).equals(line); i++) {
      merged |= line.distance(kept.get(i).frequency()) < MERGED / pace;
    }
    return (double) line.timeMerged(merged, position) > MERGED_PACES * pace
        || line.follower().isAdrift()
        || LineKeeper.hasLostCarrier(line.follower(), pace)
        || Math.abs(line.frequency() - center) > halfSpan;
  }

  private boolean isUseful(KeptLine spare) {
    double power = HYSTERESIS * spare.power();
    return rule.mayTake(spare.firstFrequency(), power, position)
        || disturbs(spare.frequency(), power, HYSTERESIS * REACH / pace);
  }

  /** Returns whether a line is within a distance of a slot's, and strong enough to matter to it. */
  private boolean disturbs(double frequency, double power, double distance) {
    for (int slot = 0; slot < slots.count(); slot++) {
      KeptLine line = slots.line(slot);
      if (line != null && line.distance(frequency) < distance && power > HARMLESS * line.power()) {
        return true;
      }
    }
    return rule.waitsNear(frequency, distance);
  }

  private void drop(KeptLine line) {
    kept.remove(line);
    int slot = slots.of(line);
    if (slot >= 0) {
      slots.release(slot, position);
    }
  }

  private void consider(List<Line> lines) {
    lines.forEach(screen::see);
    List<Line> raised = new ArrayList<>();
    for (Line line : lines) {
      if (line.exponent() == 1 && isWanted(line)) {
        tryLine(line);
      } else if (line.exponent() > 1 && !screen.isSpurious(line)) {
        raised.add(line);
      }
    }
    Line best = LineChoice.best(raised, finder.history(), this::isWanted);
    if (best != null) {
      tryLine(best);
    }
  }

  private boolean isWanted(Line line) {
    double frequency = line.frequency() / line.exponent();
    // A spectrum whose bins are wider than half the span cannot tell what lies inside it.
    if (Math.abs(frequency - center) > halfSpan || line.window() * halfSpan * line.exponent() < 1) {
      return false;
    }
    KeptLine owner = screen.owner(line);
    if (owner != null) {
      // It is worth a new start only if its follower has missed it.
      Follower its = owner.follower();
      return line.exponent() == its.exponent()
          && !its.isPresent()
          && its.absence() > 2.0 * line.window();
    }
    return (rule.mayTake(frequency, line.power(), position)
            || disturbs(frequency, line.power(), REACH / pace))
        && (kept.size() < mostKept || line.power() > HYSTERESIS * weakestSpare().power())
        && !screen.isSpurious(line);
  }

  private KeptLine weakestSpare() {
    return kept.stream().filter(line -> slots.of(line) < 0).max(STRONGEST_FIRST).orElseThrow();
  }

  /** Runs a follower over the samples that showed a line, and keeps it if it sees the line too. */
  private void tryLine(Line line) {
    KeptLine owner = screen.owner(line);
    follow();
    // A block's first nulls lie one over its length away, which shuts out what is beyond the span.
    double block =
        Math.max(
            Math.min(pace / BLOCKS_IN_PACE, line.window() / 2.0), 0.5 / halfSpan / line.exponent());
    // A fit's errors are generous, and suit blocks of a quarter of its window. Over longer blocks
    // they would leave the phase too unsure to unwrap.
    Onset onset =
        LineKeeper.fit(line, finder.history(), halfSpan, pace)
            .surer(Math.min(1, line.window() / 4.0 / block));
    boolean shared =
        bands != null && line.exponent() == 1 && block >= SAMPLES_IN_BLOCK * bands.step();
    KeptLine next =
        new KeptLine(onset, block, line.exponent(), shape, finder.history(), shared ? bands : null);
    List<Replica> others = neighbours(next, Double.POSITIVE_INFINITY);
    if (owner != null) {
      others.remove(owner.replica());
    }
    next.follower().setNeighbours(others);
    next.followTo(position, buffer);
    if (!next.follower().isConfirmed()) {
      return;
    }
    next.setSpike(avoidsDc && finder.isSpike(line));
    if (owner != null && slots.of(owner) >= 0) {
      slots.replace(slots.of(owner), next);
    }
    if (owner != null || kept.size() == mostKept) {
      kept.remove(owner != null ? owner : weakestSpare());
    }
    kept.add(next);
  }
}
