package org.phasetrack.cli.plot;

import static org.phasetrack.cli.common.Responses.map;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.knowm.xchart.XYChart;
import org.phasetrack.cli.common.Digits;
import org.phasetrack.cli.common.Responses;
import org.phasetrack.core.Design;
import org.phasetrack.core.internal.analysis.FilterTraits;

/** The paper's plots of impulse and frequency response, for a few named designs together. */
public final class ResponsePlots {
  public static final int WIDTH = 560;
  public static final int HEIGHT = 320;

  private static final int POINTS = 500;
  private static final double FLOOR_DECIBELS = -160;
  private static final double MAIN_LOBE_BANDWIDTHS = 5;

  private final Map<String, Design> designs;
  private final double sampleRate;
  private final boolean inHertz;
  private final double shortest;
  private final double longest;

  /** Takes designs in the order of their legend. With no sample rate, give 0. */
  public ResponsePlots(Map<String, Design> designs, double sampleRate) {
    this.designs = designs;
    inHertz = sampleRate > 0;
    this.sampleRate = inHertz ? sampleRate : 1;
    var timescales = designs.values().stream().mapToDouble(Design::timescale).summaryStatistics();
    shortest = timescales.getMin();
    longest = timescales.getMax();
  }

  public XYChart impulse(Iterable<String> names, int width, int height) {
    XYChart chart =
        Lines.panel(width, height, inHertz ? "Time, s" : "Time, samples", "Impulse response");
    int length = designs.values().stream().mapToInt(Responses::duration).max().orElseThrow();
    for (String name : names) {
      Responses.Line line = Responses.impulse(designs.get(name), length, POINTS);
      Lines.solid(chart, name, index(name), map(line.x(), m -> m / sampleRate), line.y());
    }
    return chart;
  }

  /** Returns four panels for two columns: gain on the left, passband phase on the right. */
  public List<XYChart> frequency() {
    double[] lobe = Responses.linear(Math.min(0.5, MAIN_LOBE_BANDWIDTHS / shortest), POINTS);
    double[] passband = Responses.linear(FilterTraits.PASSBAND / longest, POINTS);
    XYChart power = panel("Power gain", lobe, (d, f) -> Math.pow(d.frequencyResponse(f).abs(), 2));
    XYChart decibels =
        panel(
            "Gain, dB",
            Responses.logarithmic(longest, POINTS),
            (d, f) -> Math.max(FLOOR_DECIBELS, 20 * Math.log10(d.frequencyResponse(f).abs())));
    Lines.logarithmic(decibels);
    XYChart phase =
        panel(
            "Phase, degrees (dashed: linear)",
            passband,
            (d, f) -> deviation(d, f) - 360 * f * d.delay());

    for (var entry : designs.entrySet()) {
      double[] ends = Responses.linear(FilterTraits.PASSBAND / longest, 2);
      double[] linear = map(ends, f -> -360 * f * entry.getValue().delay());
      Lines.dashed(
          phase, entry.getKey(), index(entry.getKey()), map(ends, f -> f * sampleRate), linear);
    }
    return List.of(
        power,
        phase,
        decibels,
        panel("Deviation from linear, degrees", passband, ResponsePlots::deviation));
  }

  private XYChart panel(String title, double[] cycles, ToDoubleBiFunction<Design, Double> value) {
    XYChart chart = Lines.panel(WIDTH, HEIGHT, "Frequency, " + Digits.unit(1, inHertz), title);
    double[] x = map(cycles, f -> f * sampleRate);
    designs.forEach(
        (name, design) ->
            Lines.solid(
                chart, name, index(name), x, map(cycles, f -> value.applyAsDouble(design, f))));
    return chart;
  }

  private int index(String name) {
    return List.copyOf(designs.keySet()).indexOf(name);
  }

  /** In degrees, rounded so that an exactly linear phase is not drawn as its rounding noise. */
  private static double deviation(Design design, double frequency) {
    return Math.rint(1e6 * Math.toDegrees(FilterTraits.phaseDeviation(design, frequency))) / 1e6;
  }
}
