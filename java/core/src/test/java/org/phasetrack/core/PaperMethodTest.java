package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.core.Signals.CLEAN;
import static org.phasetrack.core.Signals.samples;
import static org.phasetrack.core.Signals.settings;
import static org.phasetrack.core.Signals.sweep;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperMethodTest {
  @ParameterizedTest
  @CsvSource({
    "timescale=64, 20, 2.5e-4",
    "timescale=64, 6, 1e-4",
    "timescale=25, 12, 2.5e-4",
    "timescale=8 degree=1 poles=3, 20, 1e-4",
    "timescale=64 basis=laguerre degree=3, 15, 2.5e-4",
    "timescale=32 poles=7 degree=4 noise_order=1, 30, 2.5e-4",
    "timescale=64 basis=fir, 10, 2.5e-4",
    "timescale=601 basis=fir degree=3, 10, 1e-6",
    "timescale=64 delay=-3, 20, 2.5e-4",
    "timescale=64 degree=0 noise_order=1 pre_differences=1, 3, 0",
    "timescale=64 degree=1 pre_differences=1 basis=fir, 10, 1e-3",
    "timescale=64 degree=1 pre_differences=2, 20, 1e-3",
    "timescale=64 degree=1 pre_differences=1 unwrap_with=estimator, 8, 1e-3",
    // It slips and runs away here, and must do so just as the paper's does.
    "timescale=16 degree=1, -3, 0"
  })
  void matchesThePlainTranscription(String filter, double decibels, double rate) {
    Settings settings = settings("method=paper " + filter);
    float[] iq = samples(sweep(0.001, rate, decibels, 1), 1000);
    double[] expected = PlainPaper.track(settings, iq);
    double[] actual = new double[expected.length];
    Outputs outputs = new Outputs().derivative(settings.preDifferences(), actual);
    new Tracker(settings).process(iq, 0, actual.length, outputs, 0);
    for (int n = settings.preDifferences(); n < actual.length; n++) {
      assertEquals(expected[n], actual[n], 1e-5, "sample " + n);
    }
  }

  @Test
  void frequencyAndRateAreDifferencesOfThePhase() {
    Track track =
        Track.of("method=paper sample_rate=1k timescale=64", samples(sweep(0, 1e-4, 20, 1), 900));
    for (int n = 2; n < track.length; n++) {
      assertEquals(
          (track.phase[n] - track.phase[n - 1]) * 1000 / (2 * Math.PI), track.frequency[n], 1e-8);
      assertEquals((track.frequency[n] - track.frequency[n - 1]) * 1000, track.rate[n], 1e-6);
    }
    assertEquals(39.626, track.tracker.phaseDelay(), 1e-3);
    assertEquals(40.126, track.tracker.frequencyDelay(), 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"64, 400", "4096, 40", "1e6, 12"})
  void cleanSweepHasNoSteadyError(double timescale, int timescales) {
    Sweep sweep = sweep(0, 1 / (timescale * timescale), CLEAN, 1);
    Tracker tracker = new Tracker(settings("method=paper timescale=" + timescale));
    float[] iq = new float[8192];
    double[] phase = new double[4096];
    Outputs outputs = new Outputs().phase(phase);
    while (sweep.position() < timescale * timescales) {
      sweep.generate(iq, 0, phase.length);
      tracker.process(iq, 0, phase.length, outputs, 0);
    }
    for (int j = 0; j < phase.length; j++) {
      double instant = sweep.position() - phase.length + j - tracker.phaseDelay();
      assertEquals(sweep.phaseAt(instant), phase[j], 1e-5);
    }
  }

  @Test
  void complexDomainFollowsATone() {
    Sweep tone = sweep(0.4, 0, 20, 1);
    String settings = "method=paper timescale=64 degree=0 pre_differences=1 domain=complex";
    Track track = Track.of(settings, samples(tone, 2000));
    assertEquals(0, track.rmsFrequencyError(tone, 200, 2000), 2e-4);
    assertEquals(List.of(Event.LOCK), track.events());
  }

  @ParameterizedTest
  @CsvSource({"degree=2, 8", "degree=2, 40", "basis=fir, 40", "degree=1 pre_differences=1, 40"})
  void reportsLockAndSnr(String filter, double decibels) {
    String settings = "method=paper timescale=512 " + filter;
    Track track = Track.of(settings, samples(sweep(0, 0, decibels, 1), 8000));
    assertEquals(List.of(Event.LOCK), track.events());
    assertEquals(decibels, track.snr[7999], 1);
  }

  @Test
  void noiseDoesNotLock() {
    float[] noise = Signals.addNoise(new float[40000], 1, 1);
    assertEquals(List.of(), Track.of("method=paper timescale=256", noise).events());
  }

  @Test
  void preDifferenceLeavesNoPhase() {
    Tracker tracker = new Tracker(settings("method=paper timescale=64 pre_differences=1"));
    Outputs outputs = new Outputs().phase(new float[1]);
    SettingException refused =
        assertThrows(SettingException.class, () -> tracker.process(new float[2], 0, 1, outputs, 0));
    assertTrue(refused.getMessage().contains("no phase output"), refused.getMessage());
  }
}
