package org.phasetrack.cli.track;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.phasetrack.cli.plot.Lines;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.cli.track.Timeline.Cell;
import org.phasetrack.cli.track.TrackPlot.Trace;

/** Every carrier by its number, over the spectrogram, with each one's C/N0 and error bar below. */
final class CrowdPlot {
  private CrowdPlot() {}

  /** Takes the plot that has had the samples. */
  static List<TimePanel> panels(TrackPlot band, Crowd crowd) {
    Trace frequencies = all(crowd, Cell::frequency);
    List<TimePanel> panels = new ArrayList<>();
    for (TimePanel waterfall : band.waterfalls(frequencies.extent, 600)) {
      panels.add(draw(waterfall, band, crowd, Cell::frequency));
    }
    panels.add(
        draw(all(crowd, Cell::cn0).fit(band.panel(260, "C/N0 (dB-Hz)")), band, crowd, Cell::cn0));
    ToDoubleFunction<Cell> digits = cell -> Math.log10(cell.error());
    TimePanel errors = all(crowd, digits).fit(band.panel(260, "log10 of the error bar (Hz)"));
    errors.setXAxisTitle("Time (s)");
    panels.add(draw(errors, band, crowd, digits));
    return panels;
  }

  private static Trace all(Crowd crowd, ToDoubleFunction<Cell> value) {
    Trace trace = new Trace();
    for (Crowd.Member member : crowd.members()) {
      member.timeline.cells().forEach(cell -> trace.add(cell.middle(), value.applyAsDouble(cell)));
    }
    return trace;
  }

  private static TimePanel draw(
      TimePanel panel, TrackPlot band, Crowd crowd, ToDoubleFunction<Cell> value) {
    if (crowd.members().isEmpty()) {
      // A panel with no line has no axes.
      Trace none = new Trace();
      none.add(0, null);
      none.on(panel, Color.BLACK);
    }
    for (Crowd.Member member : crowd.members()) {
      Color colour = Lines.colour((int) (member.number - 1));
      Trace trace = new Trace();
      List<Cell> cells = member.timeline.cells();
      for (int i = 0; i < cells.size(); i++) {
        if (i > 0 && cells.get(i).start - cells.get(i - 1).end > band.timescale()) {
          trace.add(cells.get(i).start, null);
        }
        trace.add(cells.get(i).middle(), value.applyAsDouble(cells.get(i)));
      }
      trace.on(panel, colour);
      Cell first = cells.get(0);
      panel.tag(String.valueOf(member.number), first.middle(), value.applyAsDouble(first), colour);
    }
    return panel;
  }
}
