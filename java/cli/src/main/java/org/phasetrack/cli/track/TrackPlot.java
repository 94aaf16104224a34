package org.phasetrack.cli.track;

import java.awt.Color;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.phasetrack.cli.common.Trend;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.cli.plot.Waterfall;
import org.phasetrack.cli.track.Timeline.Cell;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.find.Spectrogram;

/**
 * The track over spectrograms of the whole band and of its own part, with its frequency, error bar,
 * phase, C/N0 and state below.
 */
final class TrackPlot {
  private static final Color LOCKED = new Color(0xff4b00);
  private static final Color PRESENT = new Color(0x00a0e6);
  private static final Color LINE = new Color(0x005aa0);
  private static final Color BOUND = new Color(0xb8b8b8);
  private static final int FEWEST_BINS = 128;

  private final Settings settings;
  private final boolean complex;
  private final Spectrogram spectrogram;
  private final Timeline timeline = new Timeline();
  private float[] widened = new float[0];
  private long first = -1;
  private long next;

  /** Takes how many samples are expected, or a negative number if that is not known. */
  TrackPlot(Settings settings, boolean complex, long samples) {
    this.settings = settings;
    this.complex = complex;
    // With no bandwidth to go by, time and frequency share the samples about evenly.
    boolean byLength = settings.isAutomatic() && samples > 0;
    spectrogram = new Spectrogram(byLength ? Math.sqrt((double) samples) : settings.timescale());
  }

  /** Says which sample of the recording comes next. */
  void resumeAt(long index) {
    if (first < 0) {
      first = index;
    } else {
      spectrogram.skip(index - next);
    }
    next = index;
  }

  /** Takes samples that are real, or I and Q interleaved. */
  void samples(float[] values, int count, boolean real) {
    if (real) {
      if (widened.length < 2 * count) {
        widened = new float[2 * count];
      }
      for (int i = 0; i < count; i++) {
        widened[2 * i] = values[i];
      }
    }
    spectrogram.process(real ? widened : values, count);
    next += count;
  }

  void add(TrackPoint point, long slips) {
    timeline.add(point, slips);
  }

  List<TimePanel> panels() {
    Trace present = frequency(cell -> cell.presentRows > 0);
    Trace locked = frequency(cell -> 2 * cell.lockedRows > cell.rows);
    List<TimePanel> panels = new ArrayList<>();
    for (TimePanel panel : waterfalls(present.extent, 400)) {
      panels.add(locked.on(present.on(panel, PRESENT), LOCKED));
    }
    TimePanel frequency = present.fit(panel(190, "Frequency (Hz)"));
    trace(cell -> cell.frequency() - 2 * cell.error()).on(frequency, BOUND);
    trace(cell -> cell.frequency() + 2 * cell.error()).on(frequency, BOUND);
    locked.on(present.on(frequency, PRESENT), LOCKED);
    frequency.key("locked", LOCKED).key("present only", PRESENT).key("two error bars", BOUND);
    panels.add(frequency);
    panels.add(errorBar());
    panels.add(phase().fitted(panel(190, "Phase less trend (rad)")));
    panels.add(trace(Cell::cn0).fitted(panel(140, "C/N0 (dB-Hz)")));
    panels.add(state());
    return panels;
  }

  private Trace frequency(Predicate<Cell> shown) {
    Trace trace = new Trace();
    for (Cell cell : timeline.cells()) {
      trace.add(cell.middle(), shown.test(cell) ? cell.lowest : null);
      if (shown.test(cell) && cell.highest > cell.lowest) {
        trace.add(cell.middle(), cell.highest);
      }
    }
    return trace;
  }

  /** The few widest error bars, at the ends of a track, would flatten the rest, and are cut off. */
  private TimePanel errorBar() {
    Tally errors = Tally.ofSizes();
    timeline.cells().forEach(cell -> errors.add(cell.error()));
    double top = 1.5 * errors.quantile(0.98);
    return trace(Cell::error).on(panel(140, "Error bar (Hz)").range(0, top > 0 ? top : 1, 0), LINE);
  }

  private TimePanel state() {
    Trace present = trace(cell -> (double) cell.presentRows / cell.rows);
    Trace locked = trace(cell -> (double) cell.lockedRows / cell.rows);
    TimePanel panel = panel(110, "Share").range(0, 1, 0.05);
    panel.area(present.times, present.values, PRESENT).area(locked.times, locked.values, LOCKED);
    panel.setXAxisTitle("Time (s)");
    return panel;
  }

  /** The points of one line. */
  static final class Trace {
    final List<Double> times = new ArrayList<>();
    final List<Double> values = new ArrayList<>();
    final Trend extent = new Trend();

    void add(double time, Double valueOrGap) {
      boolean drawn = valueOrGap != null && Double.isFinite(valueOrGap);
      times.add(time);
      values.add(drawn ? valueOrGap : null);
      if (drawn) {
        extent.add(time, valueOrGap);
      }
    }

    TimePanel on(TimePanel panel, Color color) {
      return panel.line(times, values, color);
    }

    /** Gives a panel the range of these points. */
    TimePanel fit(TimePanel panel) {
      double middle = extent.isEmpty() ? 0 : extent.mean();
      return extent.highest() > extent.lowest()
          ? panel.range(extent.lowest(), extent.highest(), 0.18)
          : panel.range(middle - 1, middle + 1, 0);
    }

    TimePanel fitted(TimePanel panel) {
      return on(fit(panel), LINE);
    }
  }

  /** The track's timescale, in seconds. */
  double timescale() {
    return 1 / settings.bandwidth();
  }

  TimePanel panel(int height, String title) {
    double rate = settings.sampleRate();
    return new TimePanel(height, title, first / rate, next / rate);
  }

  private Trace trace(Function<Cell, Double> value) {
    Trace trace = new Trace();
    timeline.cells().forEach(cell -> trace.add(cell.middle(), value.apply(cell)));
    return trace;
  }

  /** Unwrapped phase is mostly a ramp, so each stretch between slips has its own taken out. */
  private Trace phase() {
    Map<Long, Trend> ramps = new HashMap<>();
    for (Cell cell : timeline.cells()) {
      if (cell.locked != null) {
        Trend ramp = ramps.computeIfAbsent(cell.slips, slips -> new Trend());
        ramp.add(cell.locked.time(), cell.locked.phase());
      }
    }
    Trace trace = new Trace();
    Long slips = null;
    for (Cell cell : timeline.cells()) {
      if (cell.locked == null || !Objects.equals(slips, cell.slips)) {
        trace.add(cell.start, null);
      }
      if (cell.locked != null) {
        slips = cell.slips;
        double time = cell.locked.time();
        trace.add(time, cell.locked.phase() - ramps.get(slips).at(time));
      }
    }
    return trace;
  }

  /** Shows the whole band, and then the track with as much again on each side, if that is less. */
  List<TimePanel> waterfalls(Trend track, int height) {
    double nyquist = settings.sampleRate() / 2;
    double bottom = Math.min(complex ? -nyquist : 0, track.lowest());
    double top = Math.max(nyquist, track.highest());
    if (!track.isEmpty()) {
      double least = FEWEST_BINS / 2.0 * settings.sampleRate() / spectrogram.bins();
      double reach = Math.max(track.highest() - track.lowest(), least);
      double low = Math.max(bottom, track.lowest() - reach);
      double high = Math.min(top, track.highest() + reach);
      if (high - low < (top - bottom) / 2) {
        return List.of(
            waterfall(height * 3 / 4, "Whole band (Hz)", bottom, top),
            waterfall(height * 3 / 4, "Near the track (Hz)", low, high));
      }
    }
    return List.of(waterfall(height, "Whole band (Hz)", bottom, top));
  }

  private TimePanel waterfall(int height, String title, double low, double high) {
    int bins = spectrogram.bins();
    double binWidth = settings.sampleRate() / bins;
    // A track may run through many aliases. The picture repeats with them, up to a point.
    long lowBin = (long) Math.floor(low / binWidth);
    int count = (int) Math.min(16.0 * bins, Math.ceil(high / binWidth) - lowBin + 1);
    int wrapped = Math.floorMod(lowBin + bins / 2, bins);
    return panel(height, title)
        .range((lowBin - 0.5) * binWidth, (lowBin + count - 0.5) * binWidth, 0)
        .over(Waterfall.paint(spectrogram, next - first, wrapped, wrapped + count));
  }
}
