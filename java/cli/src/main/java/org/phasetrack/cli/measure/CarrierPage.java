package org.phasetrack.cli.measure;

import java.awt.Color;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.core.Carrier.Reading;

/** One line close up: its track, what is left of its frequency and phase, its C/N0 and state. */
final class CarrierPage {
  private static final Color LINE = new Color(0x005aa0);
  private static final Color BOUND = new Color(0xa0a0a0);

  /** The trend at a time is fitted to this share of the line on each side. It is a choice. */
  private static final double TREND_REACH = 0.125;

  /** The page shows this share of the line's length before and after it. */
  private static final double TIME_MARGIN = 0.05;

  /** The waterfall is wider than the track by so many cycles in the line's length on each side. */
  private static final double LEAST_CYCLES = 500;

  /** The widest error bars, at the ends of a track, would flatten the rest, and are cut off. */
  private static final double SHOWN = 0.98;

  private final Line line;
  private final Backdrop backdrop;
  private final Trace trace;
  private final List<Reading> readings;
  private final long first;
  private final long end;

  CarrierPage(Line line, Backdrop backdrop) {
    this.line = line;
    this.backdrop = backdrop;
    trace = new Trace(line);
    readings = trace.readings();
    long margin = (long) (TIME_MARGIN * (double) (line.last() - line.first()));
    first = Math.max(line.part().origin(), line.first() - margin);
    end = Math.min(line.part().end(), line.last() + 1 + margin);
  }

  List<TimePanel> panels() {
    return List.of(waterfall(), frequency(), phase(), cn0(), state());
  }

  private TimePanel waterfall() {
    DoubleSummaryStatistics range = line.range();
    double least = line.rate() * Math.min(0.25, LEAST_CYCLES / (double) (end - first));
    double margin = Math.max(least, (range.getMax() - range.getMin()) / 4);
    TimePanel panel =
        backdrop
            .paint(420, first, end, range.getMin() - margin, range.getMax() + margin, List.of(line))
            .panel("Frequency (Hz)");
    return new Trace(line.received()).drawFrequency(panel);
  }

  private TimePanel frequency() {
    double[] left =
        residuals(where(Reading::present, Reading::frequency), new int[readings.size()]);
    double[] bars = where(Reading::present, Reading::frequencyError);
    double top = Math.max(size(left), 2 * size(bars));
    TimePanel panel = panel(220, "Less trend (Hz)").range(-top, top, 0.25);
    trace.draw(panel, i -> 2 * bars[i], BOUND);
    trace.draw(panel, i -> -2 * bars[i], BOUND);
    return trace.drawByState(panel, i -> left[i]).key("two error bars", BOUND);
  }

  private TimePanel phase() {
    int[] segments = readings.stream().mapToInt(Reading::segment).toArray();
    double[] left = residuals(where(Reading::locked, Reading::phase), segments);
    double top = size(left);
    TimePanel panel = panel(220, "Phase less trend (rad)");
    if (top == 0) {
      panel.key("not locked for long enough", BOUND);
    }
    return trace.draw(
        top == 0 ? panel.range(-1, 1, 0) : panel.range(-top, top, 0.25),
        i -> i > 0 && segments[i] != segments[i - 1] ? Double.NaN : left[i],
        Trace.LOCKED);
  }

  private TimePanel cn0() {
    double[] values = where(Reading::present, Reading::cn0);
    DoubleSummaryStatistics range =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    TimePanel panel = panel(150, "C/N0 (dB-Hz)").range(range.getMin() - 1, range.getMax() + 1, 0);
    return trace.draw(panel, i -> values[i], LINE);
  }

  /** Presence is the taller bar, so that it shows behind lock. */
  private TimePanel state() {
    TimePanel panel = panel(130, "State").range(0, 2, 0.05);
    panel.area(trace.times(), trace.values(i -> readings.get(i).present() ? 2 : 0), Trace.PRESENT);
    panel.area(trace.times(), trace.values(i -> readings.get(i).locked() ? 1 : 0), Trace.LOCKED);
    panel.getStyler().setyAxisTickLabelsFormattingFunction(value -> " ");
    return Trace.withKey(panel.last());
  }

  private TimePanel panel(int height, String title) {
    return new TimePanel(height, title, (double) first / line.rate(), (double) end / line.rate());
  }

  private double[] where(Predicate<Reading> wanted, ToDoubleFunction<Reading> value) {
    return readings.stream()
        .mapToDouble(reading -> wanted.test(reading) ? value.applyAsDouble(reading) : Double.NaN)
        .toArray();
  }

  private static double[] residuals(double[] values, int[] groups) {
    return SmoothTrend.residuals(values, groups, (int) (TREND_REACH * values.length));
  }

  /** Returns a size that nearly all the values stay within, or 0 if there are none. */
  private static double size(double[] values) {
    double[] sizes =
        Arrays.stream(values).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[(int) (SHOWN * (sizes.length - 1))];
  }
}
