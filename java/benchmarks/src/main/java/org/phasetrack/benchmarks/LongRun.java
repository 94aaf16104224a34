package org.phasetrack.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.phasetrack.core.Method;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** Shows that the phase error does not grow with the length of a run, whole turns included. */
final class LongRun {
  private static final long SAMPLES = 10_000_000_000L;
  private static final int BUFFER = 5000;
  private static final double RATE = 0.4 / SAMPLES;
  private static final double LIMIT = 1e-5;

  private LongRun() {}

  /** Prints a table, and returns whether every error was within the limit. */
  static boolean print() {
    Tracker[] trackers = {tracker(Method.PAPER), tracker(Method.AUTO)};
    Sweep sweep = new Sweep(1, 0, 0, RATE, 0);
    float[] iq = new float[2 * BUFFER];
    long[] turns = new long[BUFFER];
    float[] angle = new float[BUFFER];
    Outputs none = new Outputs();
    Outputs phase = new Outputs().phase(turns, angle);
    System.out.println("A clean sweep from 0 to 0.4 cycles per sample, timescale 64.\n");
    System.out.println("| Samples | Worst phase error in the last 5000, rad: paper | auto |");
    System.out.println("| --: | --: | --: |");
    boolean good = true;
    for (long mark = 10_000; mark <= SAMPLES; mark *= 100) {
      while (sweep.position() + BUFFER < mark) {
        sweep.generate(iq, 0, BUFFER);
        for (Tracker tracker : trackers) {
          tracker.process(iq, 0, BUFFER, none, 0);
        }
      }
      sweep.generate(iq, 0, BUFFER);
      System.out.printf(Locale.ROOT, "| %.0e |", (double) mark);
      for (Tracker tracker : trackers) {
        tracker.process(iq, 0, BUFFER, phase, 0);
        double worst = 0;
        for (int j = 0; j < BUFFER; j++) {
          double error = error(mark - BUFFER + j, tracker.phaseDelay(), turns[j], angle[j]);
          worst = Math.max(worst, Math.abs(error));
        }
        good &= worst < LIMIT;
        System.out.printf(Locale.ROOT, " %.1e |", worst);
      }
      System.out.println();
    }
    return good;
  }

  private static Tracker tracker(Method method) {
    return new Tracker(Settings.builder().sampleRate(1).timescale(64).method(method).build());
  }

  /** A double cannot hold a billion turns to a microradian. */
  private static double error(long index, double delay, long turns, float angle) {
    BigDecimal instant = BigDecimal.valueOf(index).subtract(new BigDecimal(delay));
    BigDecimal truth = instant.pow(2).multiply(new BigDecimal(RATE / 2), MathContext.DECIMAL128);
    return 2 * Math.PI * BigDecimal.valueOf(turns).subtract(truth).doubleValue() + angle;
  }
}
