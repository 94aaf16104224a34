package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;

/**
 * Follows several lines that one finder shows. Each follower subtracts its neighbours, which keeps
 * it on its own line through a crossing. A {@link SlotRule} chooses the lines that have slots. A
 * few <i>spares</i> are followed too: first those that may earn a slot or are near enough to
 * disturb one, and then the strongest, which may come near.
 *
 * <p>The followers read the finder's history at fixed samples, the strongest first, so what each
 * knows of the others does not depend on how the input is cut.
 */
final class CrowdKeeper implements Keeper {
  /** A follower hears lines up to so many cycles in a block away. */
  private static final double REACH = 4;

  /** A neighbour with less than this share of a line's power moves its phase by under 0.1 rad. */
  private static final double HARMLESS = 0.01;

  /**
   * A line takes a like spare's place if it has so many times the power, so that they never flap.
   */
  private static final double STRONGER = 2;

  /**
   * Two followers are on one line if they stay within so many cycles in a pace, for so many paces.
   */
  private static final double MERGED = 0.25;

  private static final double MERGED_PACES = 4;

  /** Up to this pace, 130 kS/s as a rule, a search that never rests takes under 3% of a core. */
  private static final double CHEAP_PACE = 1 << 16;

  /** The followers fall at most so many samples behind, an eighth of the longest history. */
  private static final int LONGEST_WAIT = 1 << 18;

  /**
   * A line that comes on suddenly is fitted to only so many windows, the fewest that give it a
   * rate.
   */
  private static final int SUDDEN_WINDOWS = 2;

  /** A new line has misled a neighbour if it put this share of that one's power in its blocks. */
  private static final double MISLEADING = 0.25;

  /** Two followers that start within so many cycles in a pace are on one line: usually 4 Hz. */
  private static final double SAME = 2;

  private static final Comparator<KeptLine> STRONGEST_FIRST =
      Comparator.comparingDouble(KeptLine::power).reversed();

  private final double pace;
  private final double usualBlock;
  private final double halfSpan;
  private final boolean avoidsDc;
  private final LineFinder finder;
  private final SearchSchedule schedule;
  private final LineScreen screen;
  private final Slots slots;
  private final SlotRule rule;
  private final LineStarter starter;
  private final int mostKept;
  private final List<KeptLine> kept = new ArrayList<>();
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
    starter = new LineStarter(finder.history(), plan.slots(), pace, halfSpan, shape);
    usualBlock = starter.usualBlock();
  }

  @Override
  public void reset(double preferred) {
    kept.clear();
    slots.clear();
    rule.clear();
    starter.clear();
    if (!Double.isNaN(preferred)) {
      slots.await(new Known(0, 0, preferred, 0, false));
    }
    position = 0;
    followed = 0;
    schedule.reset();
  }

  @Override
  public void recall(List<Known> known) {
    known.forEach(slots::await);
    known.stream().filter(Known::chosen).forEach(one -> choose(one.frequency(), one.margin(pace)));
  }

  @Override
  public boolean isChosen(int slot) {
    return rule.isChosen(slot);
  }

  @Override
  public void setCenter(double ofSpan, double zero) {
    center = ofSpan;
    finder.setZero(zero);
    rule.setZero(zero);
  }

  @Override
  public void choose(double frequency, double margin) {
    rule.choose(frequency, margin, position);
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
    for (KeptLine line : new ArrayList<>(kept)) {
      line.setSpike(line.isSpike() && finder.isZeroStill());
      if (isGone(line)) {
        drop(line);
      } else if (slots.of(line) < 0) {
        line.follower().dropKnots();
        spares.add(line);
      }
    }
    spares.removeIf(line -> !line.follower().isPresent());
    if (!spares.isEmpty()) {
      rule.assign(spares, position);
    }
    schedule.review(position, pace <= CHEAP_PACE || isUnsure() || rule.isSeeking(position));
  }

  /** Brings every follower up to the latest sample. */
  private void follow() {
    if (followed < position) {
      kept.sort(STRONGEST_FIRST);
      for (KeptLine line : kept) {
        // The margin is for how far two lines may move before the next call.
        List<KeptLine> near = neighbours(line, 2 * line.follower().reach());
        line.subtract(near);
        line.followTo(position - lag(line, near));
      }
      followed = position;
    }
  }

  /** A key cannot be foreseen, so a line waits until a stronger one's blocks have shown it. */
  private long lag(KeptLine line, List<KeptLine> near) {
    double lag = 0;
    for (KeptLine other : near) {
      if (other.replica().isKeyed() && other.power() > line.power()) {
        lag = Math.max(lag, 2 * other.follower().blockLength());
      }
    }
    return (long) Math.min(lag, Math.min(LONGEST_WAIT, 4 * usualBlock));
  }

  private List<KeptLine> neighbours(KeptLine line, double distance) {
    List<KeptLine> near = new ArrayList<>();
    for (int i = 0; i < kept.size(); i++) {
      if (line.distance(kept.get(i)) < distance && !kept.get(i).equals(line)) {
        near.add(kept.get(i));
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

  /** In so many samples, a line as strong as the weakest in a slot would have an SNR of 15 dB. */
  private double leastWindow() {
    return 30
        * kept.stream()
            .filter(line -> slots.of(line) >= 0)
            .mapToDouble(line -> line.follower().density())
            .max()
            .orElse(0);
  }

  private boolean isGone(KeptLine line) {
    boolean merged = false;
    for (int i = 0; !kept.get(i).equals(line); i++) {
      merged |= line.distance(kept.get(i)) < MERGED / pace;
    }
    return (double) line.timeMerged(merged, position) > MERGED_PACES * pace
        || line.follower().isAdrift()
        || LineKeeper.hasLostCarrier(line.follower(), pace)
        || Math.abs(line.frequency() - center) > halfSpan;
  }

  /** Returns whether a line may earn a slot, or is near and strong enough to matter to one. */
  private boolean isUseful(double frequency, double power) {
    double distance = REACH / usualBlock;
    for (int slot = 0; slot < slots.count(); slot++) {
      KeptLine line = slots.line(slot);
      if (line != null && line.distance(frequency) < distance && power > HARMLESS * line.power()) {
        return true;
      }
    }
    return rule.mayTake(frequency, power, position) || rule.waitsNear(frequency, distance);
  }

  private void drop(KeptLine line) {
    kept.remove(line);
    int slot = slots.of(line);
    if (slot >= 0) {
      slots.release(slot, position);
    }
  }

  private void consider(List<Line> lines) {
    List<Line> raised = new ArrayList<>();
    for (Line line : lines) {
      if (line.exponent() == 1 && isWanted(line)) {
        tryLine(line, lines);
      } else if (line.exponent() > 1 && !screen.isSpurious(line)) {
        raised.add(line);
      }
    }
    Line best = LineChoice.best(raised, finder.history(), this::isWanted);
    if (best != null) {
      tryLine(best, List.of());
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
      return hasMissed(owner, line);
    }
    return hasRoom(frequency, line.power()) && !screen.isSpurious(line);
  }

  private boolean hasRoom(double frequency, double power) {
    if (kept.size() < mostKept) {
      return true;
    }
    KeptLine least = leastSpare();
    boolean useful = isUseful(frequency, power);
    return useful == isUseful(least.frequency(), least.power())
        ? power > STRONGER * least.power()
        : useful;
  }

  /** Returns whether a follower has not seen its own carrier where the finder has. */
  private static boolean hasMissed(KeptLine owner, Line line) {
    return line.exponent() == owner.exponent()
        && !owner.follower().isPresent()
        && owner.follower().absence() > 2.0 * line.window()
        && !owner.replica().isOn((double) line.end() - line.window() / 2.0);
  }

  private KeptLine leastSpare() {
    return kept.stream()
        .filter(line -> slots.of(line) < 0)
        .min(
            Comparator.comparing((KeptLine line) -> isUseful(line.frequency(), line.power()))
                .thenComparingDouble(KeptLine::power))
        .orElseThrow();
  }

  /** Runs a follower over the samples that showed a line, and keeps it if it sees the line too. */
  private void tryLine(Line line, List<Line> others) {
    KeptLine owner = screen.owner(line);
    follow();
    if (owner != null ? !hasMissed(owner, line) : tryPair(line, others)) {
      return;
    }
    List<KeptLine> rest = allBut(owner);
    // The path to a line that has come on beside a far weaker one may have begun on that one.
    boolean sudden =
        rest.stream()
            .anyMatch(
                other ->
                    LineScreen.dwarfs(line, other)
                        && line.isNear(other.frequency(), 2.0 / line.window()));
    rest.removeIf(other -> sudden && LineScreen.dwarfs(line, other));
    KeptLine next = starter.start(sudden ? line.latest(SUDDEN_WINDOWS) : line, rest);
    long before = (long) (next.follower().onset() - pace / 2);
    boolean whole = !sudden || STRONGER * next.power() > line.power();
    if (next.follower().isConfirmed() && whole && (owner != null || !isKept(next, before))) {
      next.setSpike(avoidsDc && finder.isSpike(line));
      keep(next, owner);
      restartMisled(next, before);
    }
  }

  /**
   * Starts both of a close pair, if one follower has taken their beat for fading. Returns whether
   * that is how it looks.
   */
  private boolean tryPair(Line line, List<Line> others) {
    KeptLine misled = screen.misledBy(line, 1 / usualBlock);
    Line partner = misled == null ? null : screen.partner(line, misled, others);
    if (partner == null || line.window() / 4.0 <= usualBlock) {
      return false;
    }
    List<KeptLine> rest = allBut(misled);
    KeptLine renewed = starter.start(partner, with(rest, starter.scout(line, rest)));
    KeptLine next = starter.start(line, with(rest, renewed));
    if (renewed.follower().isConfirmed() && next.follower().isConfirmed()) {
      // The number stays with whichever is nearer to where its follower began.
      boolean swap =
          next.distance(misled.firstFrequency()) < renewed.distance(misled.firstFrequency());
      renewed.setSpike(avoidsDc && finder.isSpike(partner));
      next.setSpike(avoidsDc && finder.isSpike(line));
      keep(swap ? next : renewed, misled);
      keep(swap ? renewed : next, null);
    }
    return true;
  }

  /** Returns whether a new line is only a kept one, going by that one's track before a sample. */
  private boolean isKept(KeptLine next, long before) {
    return kept.stream()
        .anyMatch(
            other ->
                next.distance(
                        other.replica().foreseen((double) before, (double) position)
                            / other.exponent())
                    < SAME / pace);
  }

  /**
   * A line that comes on draws its weaker neighbours' followers, until they know to subtract it.
   */
  private void restartMisled(KeptLine next, long before) {
    for (KeptLine other : neighbours(next, REACH / usualBlock)) {
      // Beyond its main lobe, a block's gain falls as the square of the distance.
      double apart = other.distance(next) * other.shortestBlock();
      double heard = next.power() / Math.pow(1 + 4 * apart * apart, 2);
      if (heard > MISLEADING * other.power()
          && other.follower().onset() < (double) before
          && (double) (position - before) < 2 * pace) {
        KeptLine again = starter.restart(other, before, allBut(other));
        if (again.follower().isConfirmed()) {
          again.setSpike(other.isSpike());
          keep(again, other);
        }
      }
    }
  }

  private List<KeptLine> allBut(KeptLine line) {
    List<KeptLine> rest = new ArrayList<>(kept);
    rest.remove(line);
    return rest;
  }

  private static List<KeptLine> with(List<KeptLine> lines, KeptLine another) {
    return Stream.concat(lines.stream(), Stream.of(another)).toList();
  }

  /** Keeps a line, in the place and the slot of another unless that is null. */
  private void keep(KeptLine next, KeptLine replaced) {
    if (replaced != null && slots.of(replaced) >= 0) {
      slots.replace(slots.of(replaced), next);
    }
    if (replaced != null || kept.size() == mostKept) {
      kept.remove(replaced != null ? replaced : leastSpare());
    }
    kept.add(next);
  }
}
