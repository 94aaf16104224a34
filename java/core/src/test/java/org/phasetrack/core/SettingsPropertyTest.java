package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Any settings are either refused by name, or follow their polynomial without bias. */
class SettingsPropertyTest {
  private static final int CASES = Integer.getInteger("phasetrack.cases", 1200);

  private static String pick(SplittableRandom random, String name, String... values) {
    return random.nextBoolean() ? "" : " " + name + "=" + values[random.nextInt(values.length)];
  }

  private static String anySettings(SplittableRandom random) {
    int timescale = (int) Math.exp(random.nextDouble(1.2, random.nextInt(20) == 0 ? 9 : 6));
    boolean paper = random.nextInt(3) == 0;
    return ("timescale=" + timescale + (paper ? " method=paper" : ""))
        + pick(random, "degree", "0", "1", "2", "3", "4", "5")
        + pick(random, "noise_order", "0", "1", "2", "3", "4")
        + pick(random, "basis", "laguerre", timescale > 500 ? "bessel" : "fir")
        + pick(random, "poles", "1", "2", "3", "4", "6", "7", "8", "9", "10")
        + pick(random, "delay", "shortest", "quietest", "0", "-2.5", "" + timescale)
        + pick(random, "nyquist", "free", "flat", "null")
        + pick(random, "center", "0.013", "-0.5", "0.31")
        + pick(random, "span", "0", "0.03", "0.2", "0.7", "1")
        + pick(random, "exponent", "1", "1", "2", "4", "8")
        + (paper ? pick(random, "pre_differences", "0", "1") : "")
        + (paper ? "" : pick(random, "modulation", "none", "fsk"));
  }

  @Test
  void refusedClearlyOrUnbiased() {
    SplittableRandom random = new SplittableRandom(1);
    int accepted = 0;
    StringBuilder failures = new StringBuilder();
    for (int n = 0; n < CASES; n++) {
      String text = anySettings(random);
      Tracker tracker;
      try {
        tracker = new Tracker(Signals.settings(text));
      } catch (SettingException refused) {
        String message = refused.getMessage();
        assertTrue(
            Arrays.stream(Setting.values()).anyMatch(s -> message.startsWith(s.key() + " ")),
            message);
        continue;
      }
      accepted++;
      double error = bias(tracker);
      if (!(error < 1e-3)) {
        failures.append(text).append(": ").append(error).append('\n');
      }
    }
    assertEquals("", failures.toString());
    assertTrue(accepted > CASES / 3, "accepted " + accepted);
  }

  /** The frequency error in bandwidths, on a slow polynomial of the degree promised, up to 3. */
  private static double bias(Tracker tracker) {
    Settings settings = tracker.settings();
    int degree = settings.degree() + settings.preDifferences();
    double length = 60 * Math.max(settings.timescale(), 16) + 8 * Math.abs(tracker.phaseDelay());
    double offset = 0.02 / Math.max(settings.timescale(), 16) / settings.exponent();
    Sweep truth =
        new Sweep(
            1,
            1,
            settings.center() + (degree < 1 ? 0 : offset),
            degree < 2 ? 0 : 2 * offset / length,
            degree < 3 ? 0 : 2 * offset / length / length);
    Track track = new Track(tracker, Signals.samples(truth, (int) length)).finish();
    track.assertFinite();
    double error = track.rmsFrequencyError(truth, track.length - 10, track.length);
    return tracker.locked() ? error * settings.timescale() : Double.NaN;
  }
}
