package org.phasetrack.benchmarks;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;

/**
 * Shows that the phase error does not grow behind the reducer, while its guide follows a carrier
 * that never stops moving. It takes about half an hour.
 *
 * <p>The signal is one period of a frequency-modulated carrier, repeated. The filter's lag repeats
 * with it, so any change in the error from one period to a later one is the tracker's own.
 */
public final class GuidedRun {
  private static final long SAMPLES = 1_000_000_000_000L;
  private static final int DECIMATION = 1000;

  /** An odd number of items, so that the reducer's blocks fall elsewhere in the next period. */
  private static final int ITEMS = 1001;

  private static final int PERIOD = ITEMS * DECIMATION;
  private static final int TIMESCALE = 16384;

  /** In cycles per sample. It is no short binary fraction, so its ramp never repeats. */
  private static final double CENTER = 0.1;

  /** The carrier's whole turns in a period, which put it 0.0233 cycles per sample off center. */
  private static final int TURNS = 123_457;

  /** The peak of the modulation, in rad. It moves the guide by about 13 of its steps and back. */
  private static final double SWING = 50;

  /** In rad: ten times the tracker's rounding of an angle to a float, and of its sines. */
  private static final double LIMIT = 1e-5;

  private final Tracker tracker =
      new Tracker(
          Settings.builder()
              .sampleRate(1)
              .timescale(TIMESCALE)
              .center(CENTER)
              .decimation(DECIMATION)
              .build());
  private final float[] iq = new float[2 * PERIOD];
  private final long[] turns = new long[ITEMS];
  private final float[] angles = new float[ITEMS];
  private final Outputs phase = new Outputs().phase(turns, angles);

  private GuidedRun() {
    for (int n = 0; n < PERIOD; n++) {
      double angle = 2 * Math.PI * ((long) TURNS * n % PERIOD) / PERIOD + modulation(n);
      iq[2 * n] = (float) Math.cos(angle);
      iq[2 * n + 1] = (float) Math.sin(angle);
    }
  }

  /** Prints a table, and fails if the error has changed by more than the limit. */
  public static void main(String[] arguments) {
    System.exit(new GuidedRun().print() ? 0 : 1);
  }

  private boolean print() {
    System.out.printf(
        Locale.ROOT,
        "A clean carrier whose phase swings by %.0f rad every %d samples, timescale %d.%n%n",
        SWING,
        PERIOD,
        TIMESCALE);
    System.out.println("| Samples | Worst phase error in a period, rad | Worst change since 1e7 |");
    System.out.println("| --: | --: | --: |");
    double[] first = errorsAfter(10_000_000);
    // The count of turns starts from wherever the carrier was found.
    double origin = 2 * Math.PI * Math.rint(first[0] / (2 * Math.PI));
    boolean good = true;
    for (long mark = 100_000_000; mark <= SAMPLES; mark *= 10) {
      double[] errors = errorsAfter(mark);
      double worst = Arrays.stream(errors).map(e -> Math.abs(e - origin)).max().orElseThrow();
      double change = 0;
      for (int item = 0; item < ITEMS; item++) {
        change = Math.max(change, Math.abs(errors[item] - first[item]));
      }
      good &= tracker.locked() && change < LIMIT;
      System.out.printf(Locale.ROOT, "| %.0e | %.6f | %.1e |%n", (double) mark, worst, change);
    }
    return good;
  }

  /** Runs on to a sample, and returns the error of each item in the next period, in rad. */
  private double[] errorsAfter(long samples) {
    while (tracker.position() < samples) {
      tracker.process(iq, 0, PERIOD, phase, 0);
    }
    long periods = tracker.position() / PERIOD;
    tracker.process(iq, 0, PERIOD, phase, 0);
    double[] errors = new double[ITEMS];
    Arrays.setAll(errors, item -> error(periods, item));
    return errors;
  }

  /** The output leaves out the center's ramp. A double cannot hold that to a microradian. */
  private double error(long periods, int item) {
    double instant = (double) item * DECIMATION - tracker.phaseDelay();
    BigDecimal ramp =
        BigDecimal.valueOf(periods * PERIOD)
            .add(new BigDecimal(instant))
            .multiply(new BigDecimal(CENTER));
    double whole = ramp.add(BigDecimal.valueOf(turns[item] - periods * TURNS)).doubleValue();
    return 2 * Math.PI * (whole - instant * TURNS / PERIOD) + angles[item] - modulation(instant);
  }

  private static double modulation(double instant) {
    return SWING * Math.sin(2 * Math.PI * instant / PERIOD);
  }
}
