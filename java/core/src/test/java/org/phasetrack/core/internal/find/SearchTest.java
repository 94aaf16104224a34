package org.phasetrack.core.internal.find;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** A window's energy is its length times the SNR of one sample. */
class SearchTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** The steepest sweep is in bandwidths squared. Every carrier is wanted, however weak. */
  private static Search search(int timescale, double steepest) {
    SearchRange range = new SearchRange(0.5, steepest / timescale / timescale, 1);
    return new Search(timescale, 2, range, Double.POSITIVE_INFINITY);
  }

  private Sweep anySweep(double steepest, double snr) {
    Sweep sweep =
        new Sweep(
            1,
            random.nextDouble(Turns.RADIANS),
            random.nextDouble(-0.5, 0.5),
            steepest * random.nextDouble(-1, 1),
            0);
    sweep.setSnr(10 * Math.log10(snr));
    sweep.setSeed(random.nextLong());
    return sweep;
  }

  private static Planar samples(Sweep sweep, int count) {
    float[] iq = new float[2 * count];
    sweep.generate(iq, 0, count);
    Planar samples = new Planar(count);
    samples.split(iq, 0, count);
    return samples;
  }

  @ParameterizedTest
  @CsvSource({
    "64, 2, 10, 0, 0.05",
    "64, 2, 30, 0.4, 0.9",
    "64, 2, 60, 0.98, 1",
    "64, 2, 1e6, 1, 1",
    "64, 20, 60, 0.98, 1",
    "2048, 2, 60, 0.98, 1"
  })
  void detectionRateFollowsTheEnergy(
      int timescale, double steepest, double energy, double least, double most) {
    Search search = search(timescale, steepest);
    int window = 2 * timescale;
    int trials = 300;
    int found = 0;
    for (int trial = 0; trial < trials; trial++) {
      Sweep sweep = anySweep(steepest / timescale / timescale, energy / window);
      search.clear();
      int count = search.remaining();
      if (search.add(samples(sweep, count), 0, count)) {
        double error = search.carrier(new Polynomial()).c1 - sweep.frequencyAt(count);
        found += Math.abs(Turns.wrap(error)) < 2.0 / window ? 1 : 0;
      }
    }
    double rate = (double) found / trials;
    assertTrue(rate >= least && rate <= most, "found " + rate);
  }

  /** No alarm in 30000 windows puts the rate under 1e-4, with 95% confidence. */
  @ParameterizedTest
  @CsvSource({"16, 2", "64, 2", "64, 20"})
  void noiseRaisesNoAlarm(int timescale, double steepest) {
    Search search = search(timescale, steepest);
    Sweep noise = anySweep(0, 1e-12);
    int alarms = 0;
    for (int window = 0; window < 30_000; window++) {
      search.clear();
      int count = search.remaining();
      alarms += search.add(samples(noise, count), 0, count) ? 1 : 0;
    }
    assertEquals(0, alarms);
  }

  @Test
  void measuresTheCarrierAndTheNoise() {
    Search search = search(512, 2);
    Sweep sweep = anySweep(2.0 / 512 / 512, 10);
    assertTrue(search.add(samples(sweep, 1024), 0, 1024));
    double phase = search.carrier(new Polynomial()).c0;
    assertEquals(0, Turns.wrap(phase - sweep.phaseAt(1024) / Turns.RADIANS), 0.015);
    assertEquals(1, search.amplitude(), 0.03);
    assertEquals(0.1, search.noise(), 0.03);
  }

  @Test
  void carrierThatBeginsLateIsFoundOnceItFillsTheWindow() {
    Search search = search(64, 2);
    Planar samples = samples(anySweep(0, 100), 256);
    Arrays.fill(samples.re, 0, 40, 0);
    Arrays.fill(samples.im, 0, 40, 0);
    assertFalse(search.add(samples, 0, 128));
    assertEquals(128 / 3, search.remaining());
    assertTrue(search.add(samples, 128, search.remaining()));
  }

  @Test
  void impulseDoesNotHideACarrier() {
    Planar samples = samples(anySweep(0, 10), 128);
    samples.re[64] = 1e6f;
    assertTrue(search(64, 2).add(samples, 0, 128));
  }
}
