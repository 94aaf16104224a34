package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Every output, event and delay, bit for bit, while core is being rearranged. The first run with
 * some kernels records their digests.
 */
class PinnedOutputsTest {
  private static final List<String> KINDS =
      List.of(
          "",
          "degree=1 noise_order=1",
          "degree=0",
          "degree=3 poles=6",
          "degree=4 poles=10",
          "basis=laguerre",
          "basis=fir",
          "delay=0",
          "nyquist=null",
          "center=0.11",
          "center=0.1 span=0.6",
          "center=0.1 span=0.13",
          "span=0.95",
          "exponent=2",
          "exponent=4 center=0.09 span=0.13",
          "beyond_nyquist=true",
          "max_rate=1e-7",
          "modulation=fsk",
          "modulation=fsk center=0.1 span=0.2",
          "modulation=fsk basis=fir",
          "method=paper center=0.1",
          "method=paper basis=fir center=0.1",
          "method=paper center=0.1 span=0.15",
          "method=paper unwrap_with=estimator center=0.1",
          "method=paper pre_differences=1",
          "method=paper pre_differences=1 domain=complex");

  @Test
  void nothingHasChanged() throws IOException {
    List<String> lines = new ArrayList<>();
    for (String kind : KINDS) {
      for (int timescale : new int[] {16, 64, 300, 3000}) {
        for (int signal = 0; signal < 4 && !(kind.contains("fir") && timescale > 300); signal++) {
          lines.add(kind + " " + timescale + " " + signal + " " + track(kind, timescale, signal));
        }
      }
    }
    for (String kind : KINDS.subList(0, 9)) {
      lines.add(kind + " smoother " + smooth(kind));
    }
    Path pinned =
        Path.of(
            "src/test/resources/pinned",
            Tracker.kernels().replaceAll("\\(phase.*|\\W", "") + ".txt");
    if (!Files.exists(pinned)) {
      Files.createDirectories(pinned.getParent());
      Files.write(pinned, lines, StandardOpenOption.CREATE_NEW);
    }
    lines.removeAll(Files.readAllLines(pinned));
    assertEquals(List.of(), lines);
  }

  private static int track(String kind, int timescale, int signal) {
    int length = Math.max(9000, 40 * timescale);
    double decibels =
        signal % 2 == 0 ? 30 : 19 - 10 * Math.log10(timescale) + (kind.isEmpty() ? 0 : 5);
    double rate =
        kind.contains("span") || signal > 1
            ? 0.02 / length
            : Math.min(0.5 / length, 1.5 / timescale / timescale);
    float[] iq = Signals.samples(Signals.sweep(0.1, rate, Signals.CLEAN, signal), length);
    Signals.scale(iq, length / 4, length / 4 + timescale / 3, 0);
    Signals.scale(iq, length / 2, length / 2 + 4 * timescale, 0);
    Signals.scale(iq, 3 * length / 4, length, 4);
    Signals.turn(iq, 7 * length / 8, length, 2);
    Signals.addNoise(iq, Math.pow(10, -decibels / 10), signal);
    iq[length + 1] = Float.NaN;
    Track track = new Track("timescale=" + timescale + " " + kind, iq);
    Tracker tracker = track.tracker;
    SplittableRandom random = new SplittableRandom(timescale + signal);
    List<Double> seen = new ArrayList<>();
    for (int step = 1; step <= 12; step++) {
      track.runTo(step * length / 12 - 3, () -> 1 + random.nextInt(700));
      seen.addAll(
          List.of(
              tracker.frequency(),
              tracker.snr(),
              tracker.phaseDelay(),
              tracker.delay(Output.RATE)));
      switch (signal < 2 ? 0 : step) {
        case 1 -> tracker.configure(tracker.settings().with("timescale", "" + 4 * timescale));
        case 2, 9 -> tracker.configure(tracker.settings().with("timescale", "" + timescale));
        case 3, 8 -> tracker.configure(tracker.settings().with("timescale", "" + 2 * timescale));
        case 4 -> tracker.discontinuity();
        case 5 -> tracker.seed(100, 0.1 + rate * (5 * length / 12 - 3), rate);
        case 10 -> tracker.reset();
        case 11 -> tracker.configure(tracker.settings().with("center", "0.105"));
        default -> {}
      }
    }
    ErrorBudget budget = new ErrorBudget(tracker.settings());
    seen.addAll(
        List.of(budget.noise(1, 5), budget.bias(1, 1e-6, 1e-9), budget.holds(0, 0, 0) ? 1.0 : 0.0));
    return Arrays.deepHashCode(
        new Object[] {
          track.frequency,
          track.phase,
          track.rate,
          track.snr,
          track.lock,
          track.baseband,
          track.marks.toString(),
          seen
        });
  }

  private static int smooth(String kind) {
    double[] values =
        new SplittableRandom(1).doubles(3000).map(x -> x < 0.01 ? Double.NaN : x).toArray();
    Smoother smoother = new Smoother(Signals.settings("timescale=20 " + kind), 0);
    for (int part = 0; part < 4; part++) {
      smoother.process(values, 701 * part, 701, values, 701 * part);
      smoother.configure(Signals.settings("timescale=" + (200 - 60 * part) + " " + kind), part);
      if (part == 2) {
        smoother.reset();
      }
    }
    return Arrays.hashCode(values);
  }
}
