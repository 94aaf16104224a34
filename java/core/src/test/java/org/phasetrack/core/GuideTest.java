package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuideTest {
  private static final double RATE = 2000;
  private static final int COUNT = 40_000;

  /** From 600 Hz down at 50 Hz/s, in rows that fall between samples. */
  private static final DopplerTable TABLE = table();

  private static DopplerTable table() {
    double[] seconds = IntStream.range(-2, 300).mapToDouble(row -> row * 0.0777).toArray();
    return DopplerTable.of(seconds, Arrays.stream(seconds).map(time -> 600 - 50 * time).toArray());
  }

  /** The table's carrier, 7 Hz higher. */
  private static float[] signal() {
    float[] iq = new float[2 * COUNT];
    Sweep sweep = new Sweep(RATE, 0.5, 607, -50, 0);
    sweep.setSnr(20);
    sweep.generate(iq, 0, COUNT);
    return iq;
  }

  private static Tracker tracker(String settings) {
    Tracker tracker = new Tracker(Signals.settings("sample_rate=2000 " + settings));
    tracker.guide(TABLE);
    return tracker;
  }

  private static double[][] run(Tracker tracker, int longestCall) {
    int values = tracker.itemsIn(COUNT) * tracker.settings().carriers();
    double[][] out = new double[4][values];
    long[] turns = new long[values];
    float[] angles = new float[values];
    Outputs outputs =
        new Outputs().phase(out[0]).frequency(out[1]).rate(out[2]).phase(turns, angles);
    float[] iq = signal();
    SplittableRandom random = new SplittableRandom(1);
    for (int done = 0, item = 0; done < COUNT; ) {
      int count = Math.min(COUNT - done, 1 + random.nextInt(longestCall));
      int made = tracker.itemsIn(count);
      tracker.process(iq, done, count, outputs, item);
      done += count;
      item += made;
    }
    Arrays.setAll(out[3], i -> 2 * Math.PI * (double) turns[i] + angles[i]);
    return out;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timescale=2000",
        "timescale=4000 span=100 decimation=50",
        "bandwidth=auto decimation=10",
        "carriers=2 decimation=10",
        "timescale=100 method=paper"
      })
  void outputsAreWholeHoweverTheInputIsCut(String settings) {
    Tracker tracker = tracker(settings);
    double[][] out = run(tracker, 20_000);
    assertArrayEquals(out, run(tracker(settings), 300));
    int slots = tracker.settings().carriers();
    for (int i = out[0].length * 3 / 4 / slots * slots; i < out[0].length; i += slots) {
      double sample = (double) (i / slots * tracker.settings().decimation());
      double time = (sample - tracker.phaseDelay()) / RATE;
      double miss = out[0][i] - 0.5 - 2 * Math.PI * time * (607 - 25 * time);
      assertEquals(0, Math.IEEEremainder(miss, 2 * Math.PI), 0.05);
      assertEquals(out[0][i], out[3][i], 1e-5);
      assertEquals(607 - 50 * (sample - tracker.frequencyDelay()) / RATE, out[1][i], 0.5);
      assertEquals(-50, out[2][i], settings.contains("paper") ? 100 : 0.5);
      assertEquals(0, slots == 1 ? 0 : out[1][i + 1]);
    }
    assertEquals(
        607 - 50 * (COUNT - 1 - tracker.frequencyDelay()) / RATE, tracker.frequency(), 0.5);
  }

  @Test
  void aSeedIsOfTheWholeSignal() {
    Tracker tracker = tracker("timescale=20000 span=40");
    tracker.seed(0.5, 607, -50);
    tracker.process(signal(), 0, 4000, new Outputs(), 0);
    Tracker unseeded = tracker("timescale=20000 span=40");
    unseeded.process(signal(), 0, 4000, new Outputs(), 0);
    assertEquals(7, tracker.frequency() - unseeded.frequency(), 0.01);
  }

  @Test
  void givingTheTableAgainKeepsTheCountOfTurns() {
    Tracker tracker = tracker("timescale=1000");
    float[] iq = signal();
    tracker.process(iq, 0, 20_000, new Outputs(), 0);
    tracker.guide(TABLE.from(10));
    tracker.process(iq, 20_000, 20_000, new Outputs(), 0);
    Tracker plain = tracker("timescale=1000");
    plain.process(iq, 0, COUNT, new Outputs(), 0);
    assertEquals(plain.slots().get(0).phase(), tracker.slots().get(0).phase(), 1e-4);
    assertEquals(plain.slots().get(0).segment(), tracker.slots().get(0).segment());
  }

  @Test
  void aNamedFileIsNotIgnored() {
    Settings settings = Settings.builder().sampleRate(RATE).set("guide", "pass.txt").build();
    assertThrows(
        SettingException.class,
        () -> new Tracker(settings).process(new float[2], 0, 1, new Outputs(), 0));
    assertThrows(SettingException.class, () -> Measurement.of(Samples.of(signal()), settings));
    assertThrows(SettingException.class, () -> DopplerTable.of(new double[] {1, 1}, new double[2]));
  }
}
