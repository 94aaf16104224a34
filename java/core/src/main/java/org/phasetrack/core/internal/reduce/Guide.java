package org.phasetrack.core.internal.reduce;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A phase as a function of the sample index, in turns: a ramp from sample 0, and steps in its
 * frequency at known samples. The ramp is in 64-bit fixed point, and so is exact for ever. Its
 * owner adds the steps, and others only read it.
 */
public final class Guide {
  /** From a sample on, the steps so far add a straight line to the ramp. */
  private record Line(long from, double phase, double slope) {}

  private final long rampStep;
  private final List<Line> lines = new ArrayList<>(List.of(new Line(0, 0, 0)));

  /** Takes the ramp's frequency, in cycles per sample. */
  public Guide(double frequency) {
    rampStep = fixed(frequency);
  }

  /** Returns a phase in units of 2^-64 turn, which wrap as turns do. */
  public static long fixed(double turns) {
    return Math.round(Turns.wrap(turns) * 0x1p63) << 1;
  }

  public static double turns(long fixed) {
    return fixed * 0x1p-64;
  }

  /** Raises the frequency from a sample on, which is no earlier than that of any other step. */
  public void step(long sample, double frequency) {
    Line last = lines.get(lines.size() - 1);
    lines.add(
        new Line(sample, stepped((double) sample, (double) sample), last.slope() + frequency));
  }

  /** Forgets what only the instants before one need. */
  public void forgetBefore(double instant) {
    lines.subList(0, indexAt(instant)).clear();
  }

  /** Returns whether there has been any step. */
  public boolean hasSteps() {
    return lines.size() > 1 || lines.get(0).slope() != 0 || lines.get(0).phase() != 0;
  }

  /** Returns the first step after an instant; infinity if there is none. */
  public double nextStep(double instant) {
    int next = indexAt(instant) + 1;
    return next < lines.size() ? (double) lines.get(next).from() : Double.POSITIVE_INFINITY;
  }

  /** Returns what the steps up to one instant add to the phase at another, which may be earlier. */
  public double stepped(double asOf, double instant) {
    Line line = lines.get(indexAt(asOf));
    return line.phase() + line.slope() * (instant - (double) line.from());
  }

  /** Returns what the steps up to an instant add to the frequency. */
  public double steppedFrequency(double asOf) {
    return lines.get(indexAt(asOf)).slope();
  }

  /** Returns the ramp alone at a sample, in fixed point. */
  public long ramp(long sample) {
    return rampStep * sample;
  }

  /** Returns the whole phase at a sample, in fixed point, as the steps up to another give it. */
  public long phase(long asOf, long sample) {
    return ramp(sample) + fixed(stepped((double) asOf, (double) sample));
  }

  /** Returns the whole frequency at a sample, in fixed point. */
  public long frequency(long sample) {
    return rampStep + fixed(steppedFrequency((double) sample));
  }

  private int indexAt(double instant) {
    int index = lines.size() - 1;
    while (index > 0 && (double) lines.get(index).from() > instant) {
      index--;
    }
    return index;
  }
}
