package org.phasetrack.core.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.LineFinder;
import org.phasetrack.core.internal.follow.Follower;
import org.phasetrack.core.internal.follow.LineFit;
import org.phasetrack.core.internal.follow.Onset;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/** Follows several lines that one finder shows, each in a slot of its own. */
final class CrowdKeeper implements Keeper {
  private final double pace;
  private final double halfSpan;
  private final DoubleUnaryOperator shape;
  private final CarrierNumbers numbers;
  private final double[] named;
  private final LineFinder finder;
  private final Held[] slots;
  private final Held[] retired;
  private final float[] replayed = new float[2 * Planar.BATCH];
  private long position;
  private double center;
  private double zero;

  CrowdKeeper(
      AutoPlan plan,
      int decimation,
      double halfSpan,
      DoubleUnaryOperator shape,
      CarrierNumbers numbers) {
    this.halfSpan = halfSpan;
    this.shape = shape;
    this.numbers = numbers;
    pace = plan.pace() / decimation;
    named = plan.named().stream().mapToDouble(f -> f * decimation).toArray();
    finder = new LineFinder(pace, plan.exponents().subList(0, 1));
    slots = new Held[plan.slots()];
    retired = new Held[plan.slots()];
  }

  @Override
  public void reset(double preferred) {
    java.util.Arrays.fill(slots, null);
    java.util.Arrays.fill(retired, null);
    position = 0;
    finder.search(0);
  }

  @Override
  public void recall(List<Known> known) {}

  @Override
  public void setCenter(double ofSpan, double ofZero) {
    center = ofSpan;
    zero = ofZero;
    finder.setZero(zero);
  }

  @Override
  public void process(float[] iq, int offset, int count) {
    for (int done = 0; done < count; ) {
      int length = (int) Math.min(count - done, finder.due() - position);
      for (Held held : slots) {
        if (held != null) {
          held.follower().process(iq, offset + done, length);
        }
      }
      List<Line> lines = new ArrayList<>(finder.add(position, iq, offset + done, length));
      position += length;
      done += length;
      lines.forEach(this::consider);
    }
  }

  @Override
  public void review() {
    for (int slot = 0; slot < slots.length; slot++) {
      if (slots[slot] != null
          && (slots[slot].follower().isLost() || slots[slot].follower().absence() > 4 * pace)) {
        retired[slot] = slots[slot];
        slots[slot] = null;
      }
    }
  }

  @Override
  public Held held(int slot) {
    return slots[slot];
  }

  @Override
  public void takeRetired(int slot, Consumer<Held> taker) {
    if (retired[slot] != null) {
      taker.accept(retired[slot]);
      retired[slot] = null;
    }
  }

  private void consider(Line line) {
    int free = -1;
    for (int slot = slots.length - 1; slot >= 0; slot--) {
      if (slots[slot] == null) {
        free = named.length == 0 || line.isNear(zero + named[slot], 0) ? slot : free;
        continue;
      }
      Polynomial track =
          slots[slot]
              .follower()
              .expected((double) position - line.window() / 2.0, new Polynomial());
      if (line.isNear(track.c1 * line.exponent(), Math.abs(2 * track.c2) * line.window())) {
        return;
      }
    }
    if (free < 0 || Math.abs(line.frequency() / line.exponent() - center) > halfSpan) {
      return;
    }
    Onset onset = LineFit.fit(line, finder.history(), Double.POSITIVE_INFINITY, pace);
    Follower next =
        new Follower(
            onset,
            Math.min(pace / 32, line.window() / 2.0),
            line.exponent(),
            shape,
            Follower.LIVE_DEPTH);
    for (long at = onset.sample(); at < position; at += Planar.BATCH) {
      int count = (int) Math.min(Planar.BATCH, position - at);
      finder.history().read(at, count, replayed);
      next.process(replayed, 0, count);
    }
    if (next.isConfirmed()) {
      slots[free] = new Held(next, numbers.next());
    }
  }
}
