package org.phasetrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DesignCommandTest {
  @TempDir Path folder;

  @Test
  void jsonHasThePapersFilter() {
    JsonObject json =
        Invocation.of("design --basis bessel --timescale 64 --degree 2 --noise-order 3 --json")
            .json();
    assertEquals(39.6258, json.get("delay").getAsDouble(), 1e-4);
    assertEquals(3, json.getAsJsonArray("delay_candidates").size());
    assertEquals(5, json.getAsJsonArray("noise_gain").size());
    assertEquals(1.445e-4, json.getAsJsonArray("noise_gain").get(1).getAsDouble(), 1e-7);
  }

  @Test
  void reportIsInTheUsersUnits() {
    String report =
        Invocation.of(
                "design --sample-rate 6.4k --bandwidth 100 --basis fir --degree 1 --noise-order 0"
                    + " --cn0 50 --rate 100")
            .result();
    // A moving average of 64: noise sqrt(50 / 1e5), bias pi 100 (64^2 - 1) / (12 6400^2).
    for (String words :
        new String[] {
          "44.3 Hz", "50 Hz, one-sided", "0.004922 s (31.5 samples)", "0.02236 rad", "0.002617 rad"
        }) {
      assertTrue(report.contains(words), words + " is not in " + report);
    }
    assertFalse(report.contains("too weak"));
    assertTrue(Invocation.of("design --timescale 64 --snr -10").result().contains("too weak"));
  }

  @ParameterizedTest
  @CsvSource({"1, 2.734e-4, 51.02", "2, 7.061e-6, 51.02", "3, 3.385e-7, 59.30"})
  void solverFindsTableFivesTimescales(int order, double gain, double timescale) {
    String line =
        "design --json --noise-order %s --differences %s --noise-gain %s"
            .formatted(order, order, gain);
    assertEquals(timescale, Invocation.of(line).json().get("timescale").getAsDouble(), 0.005);
  }

  /**
   * The last column is the sweep as simulate takes it, with the link's steepest rate and
   * acceleration.
   */
  @ParameterizedTest
  @CsvSource({
    "8000,  40, --rate 300,                              1, 2,    , 20000, 1000/1375/1750",
    "8000,  30, --rate 20,                               1, 0.1,  , 80000, -500/-600/-700",
    "48000, 50, --rate 2k --degree 3,                    0, 0.03, , 48000, 0/1k/2k",
    "8000,  45, --rate 4k --acceleration 4k,                     1, 100,  , 16001, 2k/0/2k",
    "8000,  28, --rate 100,                              0, 1,    , 40000, 0/250/500",
    "8000,  42, --rate 50 --exponent 2,                  1, 1,    , 40000, 0/125/250",
    "64000, 40, --rate 50 --span 2k --center 9k,         1, 5, 0.1, 128000, 9k/9050/9100"
  })
  void recommendedSettingsMeetWhatWasAsked(
      double sampleRate,
      double density,
      String link,
      int order,
      double error,
      Double delay,
      int samples,
      String signal) {
    String want =
        (order == 0 ? " --phase-error " : " --frequency-error ")
            + error
            + (delay == null ? "" : " --max-delay " + delay);
    JsonObject json =
        Invocation.of(
                "design --json --recommend --sample-rate %s --cn0 %s %s%s"
                    .formatted(sampleRate, density, link, want))
            .json();
    JsonObject track = json.getAsJsonObject("track");
    StringBuilder line = new StringBuilder("simulate --runs 20");
    json.getAsJsonObject("settings")
        .asMap()
        .forEach(
            (key, value) -> line.append(" --" + key.replace('_', '-') + " " + value.getAsString()));
    line.append(
        " --signal=%s --samples %s --order %s --snr=%s"
            .formatted(signal, samples, order, track.get("snr")));
    double measured =
        Math.sqrt(Double.parseDouble(Invocation.of(line.toString()).column("variance").get(0)));
    JsonObject predicted = track.getAsJsonObject(order == 0 ? "phase" : "frequency");
    assertTrue(measured <= error, line + " gave " + measured);
    assertEquals(
        1,
        measured
            / Math.hypot(predicted.get("noise").getAsDouble(), predicted.get("bias").getAsDouble()),
        0.12,
        line.toString());
    assertTrue(delay == null || predicted.get("delay").getAsDouble() <= delay * sampleRate);
  }

  @Test
  void describesAFilterThatOnlyThePapersMethodCanRun() {
    assertTrue(
        Invocation.of("design --timescale 64 --poles 1 --degree 0")
            .result()
            .contains("--method paper"));
  }

  @Test
  void describesATrackerNarrowerThanAnyFilter() {
    String line = "design --sample-rate 20M --bandwidth 0.001 --span 1 --cn0 0";
    JsonObject json = Invocation.of(line + " --json").json();
    JsonObject slow = Invocation.of("design --sample-rate 200 --bandwidth 0.001 --json").json();
    assertEquals(100_000, json.get("filter_decimation").getAsInt());
    for (String member : new String[] {"delay", "noise_bandwidth", "state_space"}) {
      assertEquals(slow.get(member), json.get(member), member);
    }
    String report = Invocation.of(line).result();
    for (String words : new String[] {"0.001 Hz", "1000 s (", "at 1/100000 of the sample rate"}) {
      assertTrue(report.contains(words), words + " is not in " + report);
    }
  }

  @Test
  void recommendsAVeryNarrowBandwidthWithinASpan() {
    JsonObject json =
        Invocation.of(
                "design --json --recommend --sample-rate 20M --span 1 --cn0 0 --phase-error 0.05")
            .json();
    JsonObject phase = json.getAsJsonObject("track").getAsJsonObject("phase");
    assertEquals(0.043, phase.get("noise").getAsDouble(), 0.003);
    assertEquals(0.002, json.getAsJsonObject("settings").get("bandwidth").getAsDouble(), 0.001);
  }

  @Test
  void withOnlyASweepTheNarrowestDefaultSearchIsChosen() {
    JsonObject json =
        Invocation.of("design --json --recommend --sample-rate 48k --cn0 45 --rate 160").json();
    assertEquals("{\"sample_rate\":\"48k\",\"bandwidth\":\"10\"}", json.get("settings").toString());
  }

  @ParameterizedTest
  @CsvSource({
    "--cn0 15 --rate 100k, Holding lock on this signal takes",
    "--cn0 40 --frequency-error 0.01 --max-delay 10ms, A delay of 0.01 s takes",
    "--cn0 40 --phase-error 1e-9, out of reach",
    "--cn0 -20 --rate 1, Searching for this sweep takes",
    "--cn0 -20 --frequency-error 1, narrow it with --center and --span",
    "--cn0 -20 --frequency-error 1 --basis fir, decimate the signal"
  })
  void saysWhyNothingWillDo(String wanted, String words) {
    Invocation.of("design --recommend --sample-rate 48k " + wanted).assertRefused(1, words);
  }

  @ParameterizedTest
  @CsvSource({
    "design, exactly one of",
    "design --timescale 64 --noise-gain 0.1, exactly one of",
    "design --timescale 64 --degree 4 --poles 3, needs poles from 5 to 10",
    "design --timescale NaN, not a finite number",
    "design --sample-rate 1k --bandwidth 400, 1E-9 to 250 Hz",
    "design --sample-rate 20M --bandwidth 0.001, with center and a span of at most",
    "design --timescale 2e6 --method paper, at most 1e6 samples",
    "design --timescale 2e6 --sos -, Decimate the signal by 10 first",
    "design --noise-gain 5, must be from",
    "design --timescale 64 --cn0 40, needs --sample-rate",
    "design --timescale 64 --snr 1e9, -300 to 300",
    "design --timescale 64 --phase-error 1, need --recommend",
    "design --timescale 64 --differences 5, 0 to 4",
    "design --timescale 64 --taps x --sos ./x, its own file",
    "design --recommend --sample-rate 1k --cn0 40, steepest sweep",
    "design --recommend --sample-rate 1k --cn0 40 --rate 1 --degree 9, degree is 9",
    "design --recommend --sample-rate 1k --cn0 40 --rate 1 --degree 4 --poles 3, needs poles",
    "design --recommend --sample-rate 1k --cn0 40 --rate 1 --method paper, method=auto"
  })
  void refusesWithTheCure(String line, String words) {
    Invocation.of(line).assertRefused(2, words);
  }

  @Test
  void refusedExportWritesNothing() {
    Invocation.of(
            "design --timescale 64 --basis fir --taps",
            folder.resolve("taps"),
            "--sos",
            folder.resolve("sos"))
        .assertRefused(2, "no second-order sections");
    assertFalse(Files.exists(folder.resolve("taps")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--timescale 64",
        "--timescale 4 --basis fir --degree 0",
        "--sample-rate 1M --bandwidth 10 --nyquist null"
      })
  void plotsSixPanels(String filter) throws IOException {
    Path plot = folder.resolve("filter.png");
    Invocation.of("design " + filter + " --plot", plot).result();
    assertEquals(32 + 3 * 320, ImageIO.read(plot.toFile()).getHeight());
  }
}
