package org.phasetrack.cli.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.Axis;
import org.knowm.xchart.internal.chartpart.Chart;
import org.phasetrack.core.Design;
import org.phasetrack.core.Settings;

class ResponsePlotsTest {
  private static ResponsePlots plots(double sampleRate) {
    return new ResponsePlots(
        Map.of("filter", Design.of(Settings.builder().timescale(960).build())), sampleRate);
  }

  /** XChart draws labels as outlines, and has no public way to read them. */
  private static List<BigDecimal> ticks(XYChart chart) throws ReflectiveOperationException {
    BitmapEncoder.getBufferedImage(chart);
    Method axis = Chart.class.getDeclaredMethod("getXAxis");
    axis.setAccessible(true);
    return ((Axis<?, ?>) axis.invoke(chart))
        .getAxisTickCalculator().getTickLabels().stream()
            .filter(Objects::nonNull)
            .map(BigDecimal::new)
            .toList();
  }

  @Test
  void logarithmicAxisIsLabelledInDecades() throws ReflectiveOperationException {
    List<BigDecimal> ticks = ticks(plots(48000).frequency().get(2));
    assertEquals(
        List.of(10, 100, 1000, 10000),
        ticks.stream().map(BigDecimal::intValue).filter(f -> f > 5 && f < 24000).toList());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 48e3, 2.4e6, 1e9})
  void timesAreRound(double sampleRate) throws ReflectiveOperationException {
    List<BigDecimal> ticks = ticks(plots(sampleRate).impulse(List.of("filter"), 560, 320));
    assertTrue(ticks.size() >= 3, ticks.toString());
    assertTrue(
        ticks.stream().allMatch(t -> t.stripTrailingZeros().precision() <= 2), ticks.toString());
  }
}
