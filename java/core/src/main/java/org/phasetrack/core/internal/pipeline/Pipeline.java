package org.phasetrack.core.internal.pipeline;

import java.util.List;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.output.Delays;
import org.phasetrack.core.internal.output.OutputWriter;
import org.phasetrack.core.internal.output.Units;
import org.phasetrack.core.internal.reduce.Guide;

/**
 * A whole tracker behind its public face. It decides what each change needs: a new filter, a new
 * {@link Chain} that takes over the track, or a new track.
 *
 * <p>Through one track the engine's phase is less one {@link Guide}: the center that the track
 * began with, less any retuning of the radio since. So the engine never sees a retune or a change
 * of center, and the writer puts their known phase back.
 */
public final class Pipeline implements Delays {
  /** No delay is longer than this many timescales, with that of the narrowest span. */
  private static final double LONGEST_DELAY = 2 * FilterSpec.MAX_DELAY_TIMESCALES;

  /** One for each slot. A fixed bandwidth has only the first. */
  private final List<OutputWriter> writers;

  private final HandOver handOver = new HandOver();
  private final CarrierNumbers numbers = new CarrierNumbers();
  private Plan plan;
  private Units units;
  private Chain chain;

  /** One of these is the same as {@link #chain}, and the other is null. */
  private FixedChain fixed;

  private AutoChain auto;

  /** The chain for a new span, while its filter fills; otherwise null. */
  private FixedChain successor;

  /** Null unless the line that the user pointed at is being looked for. */
  private LinePicker picker;

  /** Whether the user chose the carrier of a fixed bandwidth's track. */
  private boolean insisting;

  /** The samples since the track began. */
  private long position;

  /** Throws a {@link SettingException} if no engine can run the plan. */
  public Pipeline(Plan plan, List<OutputWriter> writers) {
    this.writers = writers;
    start(plan, null, false);
  }

  @Override
  public double delay(int order) {
    return chain.delay(order);
  }

  @Override
  public double carrierLag() {
    return chain.carrierLag();
  }

  /** The bandwidth in use, in Hz. If it is automatic, that is 0 until there has been a signal. */
  public double bandwidth(int slot) {
    return units.sampleRate()
        * (auto == null ? 1 / plan.tuning().filter().timescale() : auto.bandwidth(slot));
  }

  /** How many Hz above the carrier held a much stronger line is; NaN if none has been seen. */
  public double rival() {
    return fixed == null ? Double.NaN : units.sampleRate() * fixed.rival();
  }

  /** The exponent in use. */
  public int exponent(int slot) {
    return auto == null ? plan.structure().exponent() : auto.exponent(slot);
  }

  /** Changes to another plan. If that throws a {@link SettingException}, nothing has changed. */
  public void configure(Plan next) {
    boolean moved = !next.place().equals(plan.place());
    if (!next.structure().equals(plan.structure()) || (moved && !keepsCarrier(next, 0))) {
      start(next, null, false);
    } else if (auto != null) {
      configureAuto(next);
    } else if (moved || (successor != null && !next.tuning().equals(plan.tuning()))) {
      move(next);
    } else if (!next.tuning().equals(plan.tuning())) {
      fixed.retune(next);
    }
    plan = next;
  }

  /**
   * Starts a new track.
   *
   * @param expected the carrier less the center, from the next sample; null if nothing is known
   */
  public void restart(Polynomial expected, boolean phaseKnown) {
    if (units.correction().hasSteps() || successor != null) {
      start(plan, expected, phaseKnown);
    } else {
      begin(expected, phaseKnown);
    }
  }

  /** Starts a new track from the frequency and rate so far, if they are worth having. */
  public void resume() {
    List<Known> known = known(0);
    restart(chain.locked() && plan.structure().preDifferences() == 0 ? expected() : null, false);
    recall(known);
  }

  /** Says that the radio is tuned higher from the next sample on, by so many cycles per sample. */
  public void retune(double step) {
    picker = null;
    boolean small = Math.abs(step) < halfWidth(plan);
    if (!plan.followsCarrier()) {
      resume();
    } else if (chain.locked() ? keepsCarrier(plan, step) : small) {
      addSteps(-step, -step);
      chain.stepped();
      setCenter(chain, plan);
      if (successor != null) {
        setCenter(successor, plan);
      }
    } else {
      restart(null, false);
    }
  }

  /**
   * Starts looking for the line nearest a frequency, in cycles per sample.
   *
   * @param pace the samples in which a strong one should be found
   */
  public void choose(double frequency, double pace) {
    List<Integer> exponents =
        auto == null ? List.of(plan.structure().exponent()) : plan.structure().auto().exponents();
    // A fixed filter takes a seed only within its bandwidth, so it gets as long as a search does.
    long refining = auto == null ? (long) (2 * plan.tuning().filter().timescale()) : 0;
    picker =
        new LinePicker(
            frequency,
            pace,
            refining,
            exponents,
            found -> Math.abs(lessCenter(found)) <= halfWidth(plan));
  }

  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      long most = Math.min(count - done, chain.capacity());
      most = picker == null ? most : Math.min(most, picker.capacity());
      int length =
          (int)
              (successor == null
                  ? most
                  : Math.min(Math.min(most, successor.fillCapacity()), handOver.samplesLeft()));
      chain.process(iq, offset + done, length);
      position += length;
      if (successor != null) {
        successor.fill(iq, offset + done, length);
        handOver.pass(length);
        handOverIfDue();
      }
      if (picker != null) {
        pick(picker.add(iq, offset + done, length));
      }
      done += length;
    }
  }

  /** Moves to the line that has been picked, unless that is null. */
  private void pick(LinePicker.Pick line) {
    if (line == null) {
      picker = picker.hasGivenUp() ? null : picker;
      return;
    }
    picker = null;
    double frequency = lessCenter(line.frequency());
    if (auto != null) {
      auto.choose(
          frequency - units.correction().steppedFrequency((double) position), line.margin());
      return;
    }
    if (!chain.locked() || Math.abs(expected().c1 - frequency) > line.margin()) {
      restart(new Polynomial().set(0, frequency, line.rate() / 2, 0, 0), false);
    }
    insist();
  }

  private void insist() {
    insisting = true;
    fixed.insist();
  }

  private double lessCenter(double frequency) {
    return Turns.wrap(frequency - plan.place().center() / units.sampleRate());
  }

  private void start(Plan next, Polynomial expected, boolean phaseKnown) {
    Plan.Structure structure = next.structure();
    Guide guide = new Guide(next.place().center() / structure.sampleRate());
    boolean automatic = structure.kind() == Plan.Kind.AUTO;
    fixed = automatic ? null : new FixedChain(next, guide, writers.get(0));
    auto = automatic ? new AutoChain(next, guide, writers, numbers) : null;
    chain = automatic ? auto : fixed;
    successor = null;
    plan = next;
    units =
        new Units(
            structure.sampleRate(),
            next.place().center(),
            structure.exponent(),
            structure.preDifferences(),
            guide,
            new Guide(0));
    if (next.followsCarrier()) {
      position = 0;
      setCenter(chain, next);
    }
    begin(expected, phaseKnown);
  }

  private void begin(Polynomial expected, boolean phaseKnown) {
    position = 0;
    insisting = false;
    chain.restart(0, expected, phaseKnown);
    writers.forEach(writer -> writer.startTrack(units, this));
    if (fixed != null) {
      writers.get(0).setNumber(numbers.next());
    }
  }

  /** Changes the center or the span, and keeps the track. */
  private void move(Plan next) {
    FixedChain nextChain = new FixedChain(next, units.removed(), writers.get(0));
    addSteps(0, (plan.place().center() - next.place().center()) / units.sampleRate());
    successor = nextChain;
    setCenter(successor, next);
    successor.restart(position, null, false);
    handOver.schedule(
        fixed.samplesBefore(next),
        () -> {
          successor.takeOver(fixed);
          fixed = successor;
          chain = successor;
          successor = null;
        });
    handOverIfDue();
  }

  /** With no span, a new center only changes the ramp. Any other change finds the line again. */
  private void configureAuto(Plan next) {
    double moved = (next.place().center() - plan.place().center()) / units.sampleRate();
    if (next.place().span() == 0
        && plan.place().span() == 0
        && next.tuning().equals(plan.tuning())) {
      if (moved != 0) {
        addSteps(0, -moved);
        setCenter(chain, next);
      }
    } else if (!next.place().equals(plan.place()) || !next.tuning().equals(plan.tuning())) {
      Polynomial expected =
          chain.locked() ? expected().add(new Polynomial().set(0, -moved, 0, 0, 0)) : null;
      List<Known> known = known(-moved);
      start(next, expected, false);
      recall(known);
    }
  }

  /** Returns the carriers that are held, less the user's center and then shifted. */
  private List<Known> known(double shift) {
    if (auto == null) {
      long number = writers.get(0).number();
      return number == 0
          ? List.of()
          : List.of(new Known(0, number, 0, 0, insisting && chain.locked()));
    }
    double correction = units.correction().steppedFrequency((double) position);
    return auto.known().stream().map(each -> each.shifted(correction + shift)).toList();
  }

  /** Lets carriers keep their slots and numbers in a track that has just begun. */
  private void recall(List<Known> known) {
    if (auto != null) {
      auto.recall(known);
    } else if (!known.isEmpty()) {
      numbers.takeBack();
      writers.get(0).setNumber(known.get(0).number());
      if (known.get(0).chosen()) {
        insist();
      }
    }
  }

  private void handOverIfDue() {
    if (handOver.samplesLeft() == 0) {
      handOver.runNow();
    }
  }

  private void addSteps(double ofGuide, double ofCorrection) {
    double timescale = auto == null ? plan.tuning().filter().timescale() : 0;
    double past = (double) position - LONGEST_DELAY * timescale - chain.delay(0) - 1;
    units.removed().step(position, ofGuide);
    units.correction().step(position, ofCorrection);
    units.removed().forgetBefore(past);
    units.correction().forgetBefore(past);
  }

  /** Tells a chain where the user's center now lies in the engine's frequencies. */
  private void setCenter(Chain target, Plan its) {
    double center = -units.correction().steppedFrequency((double) position);
    double toPositive = 0.25 - its.place().center() / units.sampleRate();
    target.setCenter(center, its.searchesPositive() ? center + toPositive : center);
  }

  /** Returns the phase that is expected from the next sample, less the user's center. */
  private Polynomial expected() {
    Polynomial expected = chain.expected();
    expected.c0 += units.correction().stepped((double) position, (double) position);
    expected.c1 += units.correction().steppedFrequency((double) position);
    return expected;
  }

  /** Returns whether a carrier is held, and would be in a plan's span after a retune by a step. */
  private boolean keepsCarrier(Plan next, double step) {
    if (auto != null && plan.structure().auto().isCrowd()) {
      // Each of several carriers is kept or given up by itself.
      return Math.abs(step) < 2 * halfWidth(next);
    }
    if (!plan.followsCarrier() || !chain.locked()) {
      return false;
    }
    double moved = (next.place().center() - plan.place().center()) / units.sampleRate();
    return Math.abs(expected().c1 - step - moved) < halfWidth(next);
  }

  private static double halfWidth(Plan plan) {
    double span = plan.place().span();
    return span == 0 ? 0.5 : span / 2 / plan.structure().sampleRate();
  }
}
