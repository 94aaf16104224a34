package org.phasetrack.cli.track;

import java.awt.Color;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.cli.plot.Waterfall;
import org.phasetrack.cli.track.Timeline.Cell;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.find.Spectrogram;

/** The track over a spectrogram, with its frequency, phase, SNR and lock below. */
final class TrackPlot {
  private static final Color TRACK = new Color(0xff4b00);
  private static final Color LINE = new Color(0x005aa0);
  private static final Color LOCKED = new Color(0xa8d8b0);
  private static final int FEWEST_BINS = 128;

  private final Settings settings;
  private final boolean complex;
  private final Spectrogram spectrogram;
  private final Timeline timeline = new Timeline();
  private float[] widened = new float[0];
  private long first = -1;
  private long next;

  TrackPlot(Settings settings, boolean complex) {
    this.settings = settings;
    this.complex = complex;
    spectrogram = new Spectrogram(settings.timescale());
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
    Trace frequency = new Trace();
    for (Cell cell : timeline.cells()) {
      frequency.add(cell.middle(), cell.locked == null ? null : cell.lowest);
      if (cell.highest > cell.lowest) {
        frequency.add(cell.middle(), cell.highest);
      }
    }
    Trace lock = trace(cell -> (double) cell.lockedRows / cell.rows);
    TimePanel bottom = lock.on(panel(110, "Lock").range(0, 1, 0.05), LOCKED.darker());
    bottom
        .getSeriesMap()
        .get("Lock")
        .setXYSeriesRenderStyle(XYSeriesRenderStyle.Area)
        .setFillColor(LOCKED);
    bottom.setXAxisTitle("Time (s)");
    return List.of(
        frequency.on(waterfall(frequency.extent), TRACK),
        frequency.fitted(panel(170, "Frequency (Hz)")),
        phase().fitted(panel(190, "Phase less trend (rad)")),
        trace(cell -> cell.snrSum / cell.lockedRows).fitted(panel(140, "SNR (dB)")),
        bottom);
  }

  /** The points of one line. */
  private static final class Trace {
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

    TimePanel fitted(TimePanel panel) {
      boolean flat = !(extent.highest() > extent.lowest());
      double middle = extent.isEmpty() ? 0 : extent.mean();
      return on(
          flat
              ? panel.range(middle - 1, middle + 1, 0)
              : panel.range(extent.lowest(), extent.highest(), 0.08),
          LINE);
    }
  }

  private TimePanel panel(int height, String title) {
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

  /** Shows the track and as much again on each side; with no track, all that was searched. */
  private TimePanel waterfall(Trend track) {
    int bins = spectrogram.bins();
    double binWidth = settings.sampleRate() / bins;
    double nyquist = settings.sampleRate() / 2;
    double low = complex ? -nyquist : 0;
    double high = nyquist;
    if (!track.isEmpty()) {
      double reach = Math.max(track.highest() - track.lowest(), FEWEST_BINS / 2.0 * binWidth);
      low = Math.min(track.lowest(), Math.max(low, track.lowest() - reach));
      high = Math.max(track.highest(), Math.min(high, track.highest() + reach));
    }
    // A track may run through many aliases. The picture repeats with them, up to a point.
    long lowBin = (long) Math.floor(low / binWidth);
    int count = (int) Math.min(16.0 * bins, Math.ceil(high / binWidth) - lowBin + 1);
    int wrapped = Math.floorMod(lowBin + bins / 2, bins);
    return panel(400, "Frequency (Hz)")
        .range((lowBin - 0.5) * binWidth, (lowBin + count - 0.5) * binWidth, 0)
        .over(Waterfall.paint(spectrogram, next - first, wrapped, wrapped + count));
  }
}
