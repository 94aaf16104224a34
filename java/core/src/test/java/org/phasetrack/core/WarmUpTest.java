package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A warm-up makes scratch settings from the user's, and none of those may be refused. */
class WarmUpTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bandwidth=auto",
        "bandwidth=auto center=-300k span=20k latency=2 decimation=24000 phase_format=cycles",
        "bandwidth=auto exponent=2 center=1M",
        "carriers=64 phase_format=float64",
        "carriers=-1M,500k,900k decimation=100",
        "timescale=64",
        "timescale=256 basis=fir phase_format=float64",
        "timescale=1024 degree=3 exponent=4",
        "timescale=1024 modulation=fsk",
        "bandwidth=10 decimation=1000",
        "bandwidth=1 center=100k span=2k",
        "method=paper timescale=1e5"
      })
  void takesEachKindOfSettings(String text) {
    Map<String, String> values = new HashMap<>(Map.of("sample_rate", "2.4M"));
    for (String pair : text.split(" ", -1)) {
      values.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
    Settings settings = Settings.parse(values);
    List<Output> outputs = List.of(Output.FREQUENCY, Output.PHASE, Output.LOCK, Output.BASEBAND);
    assertDoesNotThrow(() -> Tracker.warmUp(settings, outputs));
  }
}
