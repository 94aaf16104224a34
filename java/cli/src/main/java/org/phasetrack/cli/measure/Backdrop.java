package org.phasetrack.cli.measure;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.cli.plot.ZoomedSpectra;
import org.phasetrack.cli.plot.ZoomedSpectra.View;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.recordings.whole.WholeRecording;

/**
 * Makes waterfalls of a recording whose spectra are long enough to show its faintest line.
 *
 * @param rate the sample rate in Hz
 */
record Backdrop(WholeRecording whole, double rate, Executor workers) {
  /** The axes take up to so many pixels of a panel's height. A row must not get less than one. */
  private static final int AXES = 70;

  /** A line shows well in a spectrum whose length in seconds times the C/N0 is this, or 13 dB. */
  private static final double VISIBLE = 20;

  /** A picture keeps at least so many separate spectra. */
  private static final double FEWEST_FRAMES = 24;

  /** A picture, which may stand behind several panels. */
  @FunctionalInterface
  interface Picture {
    TimePanel panel(String title);
  }

  /** Paints the samples between two indices and two frequencies in Hz, for panels of a height. */
  Picture paint(int height, long first, long end, double low, double high, List<Line> lines) {
    int rows = height - AXES;
    double samples = (double) (end - first);
    // This length blurs time and frequency by as many pixels each.
    double frame = 2 * Math.sqrt(rows * rate / (high - low) * samples / ZoomedSpectra.MOST_COLUMNS);
    for (Line line : lines) {
      frame = Math.max(frame, rate * secondsToShow(line));
    }
    View view =
        new View(
            first, end, low / rate, high / rate, Math.min(frame, samples / FEWEST_FRAMES), rows);
    var image = ZoomedSpectra.paint(whole::read, view, workers);
    double start = (double) first / rate;
    double stop = (double) end / rate;
    // XChart draws no axes for a panel that has no line, so it gets one of two unjoined points.
    // Its times are uneven, or XChart would take them for the ticks.
    return title ->
        new TimePanel(height, title, start, stop)
            .range(low, high, 0)
            .line(
                List.of(start, start + (stop - start) / 3, stop),
                Arrays.asList(low, null, low),
                Color.WHITE)
            .over(image);
  }

  /** A spectrum gains nothing from lasting longer than the line, or than it stays in one bin. */
  private static double secondsToShow(Line line) {
    double sweep =
        line.glances().stream()
            .filter(Reading::present)
            .mapToDouble(reading -> Math.abs(reading.rate()))
            .average()
            .orElse(0);
    double longest = Math.min(line.carrier().end() - line.carrier().start(), 2 / Math.sqrt(sweep));
    return Math.min(longest, VISIBLE / Math.pow(10, line.carrier().cn0() / 10));
  }
}
