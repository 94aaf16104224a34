package org.phasetrack.cli.track;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Settings;

class SamplingTest {
  @ParameterizedTest
  @CsvSource({
    "1e5,  1,                1",
    "1e5,  7,                7",
    "1e5,  1000,             500",
    "1e5,  100003,           1",
    "1024, 1000,             1",
    "1e12, 1000000000000000, 2000000000"
  })
  void everyRowAndGlanceIsAnItem(double timescale, long rows, int decimation) {
    Sampling sampling = Sampling.ofRows(Settings.builder().timescale(timescale).build(), rows);
    assertEquals(decimation, sampling.decimation());
    assertEquals(0, sampling.glances() % decimation);
  }
}
