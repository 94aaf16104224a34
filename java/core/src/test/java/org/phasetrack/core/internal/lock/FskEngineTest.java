package org.phasetrack.core.internal.lock;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Modulation;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** Bits are read from the frequency at the middle of each symbol. The modulation index is 1. */
class FskEngineTest {
  private static final int SYMBOL = 20;
  private static final int BITS = 10_000;
  private static final double DEVIATION = 0.5 / SYMBOL;

  /** The bits at each end that are not counted, while the filter fills and empties. */
  private static final int MARGIN = 20;

  /** The bounds are empirical: 3 errors were counted at 2 dB, and 45 at 0 dB. */
  @ParameterizedTest
  @CsvSource({"0, 20, 0", "0, 4, 0", "0, 2, 0.001", "0, 0, 0.007", "0.3, 2, 0.001"})
  void bitErrorRateIsWithinItsBound(double offset, double decibels, double bound) {
    SplittableRandom random = new SplittableRandom(1);
    Sweep signal = new Sweep(1, 0, 0, 0, 0);
    signal.setSnr(decibels);
    signal.setSeed(2);
    boolean[] bits = new boolean[BITS];
    float[] iq = new float[2 * SYMBOL * BITS];
    for (int k = 0; k < BITS; k++) {
      bits[k] = random.nextBoolean();
      signal.setFrequency(offset + (bits[k] ? DEVIATION : -DEVIATION));
      signal.generate(iq, k * SYMBOL, SYMBOL);
    }
    Tracker tracker =
        new Tracker(
            Settings.builder().sampleRate(1).timescale(25).modulation(Modulation.FSK).build());
    float[] frequency = new float[SYMBOL * BITS];
    tracker.process(iq, 0, frequency.length, new Outputs().frequency(frequency), 0);
    int middle = (int) Math.round(SYMBOL / 2.0 + tracker.frequencyDelay());
    int errors = 0;
    for (int k = MARGIN; k < BITS - MARGIN; k++) {
      errors += (frequency[k * SYMBOL + middle] > offset) == bits[k] ? 0 : 1;
    }
    assertTrue(errors <= bound * (BITS - 2 * MARGIN), errors + " errors");
  }
}
