package org.phasetrack.core.internal.reduce;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A {@link DopplerCurve} laid on a stream's samples, as a phase in turns. The phase is continuous
 * wherever the curve or its timing is changed. Its owner makes the changes, and others only read
 * it.
 */
public final class DopplerGuide {
  /**
   * A carrier within this share of the sample rate of the guide is the one that the guide
   * describes, even beyond the band's edge. Radios' filters roll off over about as much.
   */
  private static final double NEAR = 1.0 / 16;

  /**
   * The guide between two rows, in turns and samples.
   *
   * @param origin the instant at which it has this phase and frequency
   * @param end the first instant that it does not describe
   */
  public record Piece(double origin, double phase, double frequency, double rate, double end) {
    /** Returns the phase, the frequency or the rate at an instant, for an order of 0, 1 or 2. */
    public double at(int order, double instant) {
      double t = instant - origin;
      return order == 0
          ? phase + t * (frequency + t * rate / 2)
          : order == 1 ? frequency + t * rate : rate;
    }
  }

  /** From a sample on, the curve is read from a time, and so many turns are added to it. */
  private record Stretch(
      long from, DopplerCurve curve, double seconds, double sampleRate, double turns) {
    double secondsAt(double instant) {
      return seconds + (instant - (double) from) / sampleRate;
    }

    double instantOf(double time) {
      return (double) from + (time - seconds) * sampleRate;
    }
  }

  private final List<Stretch> stretches = new ArrayList<>();

  /**
   * Returns a carrier's whole frequency from its two parts, all in the units of the sample rate.
   */
  public static double whole(double residual, double guide, double sampleRate) {
    return Math.abs(residual) < NEAR * sampleRate
        ? residual + guide
        : Turns.wrap(residual + guide, sampleRate);
  }

  /** Reads a curve from a sample on, which is no earlier than that of any other change. */
  public void follow(long sample, DopplerCurve curve, double seconds, double sampleRate) {
    double phase = stretches.isEmpty() ? 0 : at(0, (double) sample);
    stretches.add(new Stretch(sample, curve, seconds, sampleRate, phase - curve.phase(seconds)));
  }

  /** Carries on with the same curve at another sample rate. */
  public void setSampleRate(long sample, double sampleRate) {
    Stretch last = stretches.get(stretches.size() - 1);
    follow(sample, last.curve, last.secondsAt((double) sample), sampleRate);
  }

  /** Drops the whole turns that it has reached at a sample, before that sample as well as after. */
  public void dropTurns(long sample) {
    double turns = Math.rint(at(0, (double) sample));
    stretches.replaceAll(
        old -> new Stretch(old.from, old.curve, old.seconds, old.sampleRate, old.turns - turns));
  }

  /** Forgets what only the instants before one need. */
  public void forgetBefore(double instant) {
    stretches.subList(0, indexAt(instant)).clear();
  }

  /** As {@link Piece#at}. */
  public double at(int order, double instant) {
    return piece(instant).at(order, instant);
  }

  /** Returns the piece that holds an instant. */
  public Piece piece(double instant) {
    int index = indexAt(instant);
    Stretch stretch = stretches.get(index);
    DopplerCurve curve = stretch.curve;
    // Rounding must not put one instant in either of two pieces, so the rows' instants decide.
    int row = curve.rowAt(stretch.secondsAt(instant));
    while (stretch.instantOf(curve.time(row)) > instant) {
      row--;
    }
    while (stretch.instantOf(curve.time(row + 1)) <= instant) {
      row++;
    }
    double time = Math.max(curve.time(row), Math.min(stretch.seconds, curve.time(row + 1)));
    double next =
        index + 1 < stretches.size()
            ? (double) stretches.get(index + 1).from
            : Double.POSITIVE_INFINITY;
    return new Piece(
        stretch.instantOf(time),
        stretch.turns + curve.phase(time),
        curve.frequency(time) / stretch.sampleRate,
        curve.slope(row) / stretch.sampleRate / stretch.sampleRate,
        Math.min(next, stretch.instantOf(curve.time(row + 1))));
  }

  private int indexAt(double instant) {
    int index = Math.max(0, stretches.size() - 1);
    while (index > 0 && (double) stretches.get(index).from > instant) {
      index--;
    }
    return index;
  }
}
