package org.phasetrack.cli.measure;

import java.awt.Color;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.core.Settings;

/**
 * All the tracks, numbered, over the band, and closer up if they keep to a small part of it. A
 * track hides the line that it follows, so the closest view is also shown bare.
 */
final class Overview {
  private static final int HEIGHT = 480;
  private static final Color TAG = new Color(0x005aa0);

  /** A closer view leaves this share of the tracks' range on each side. */
  private static final double MARGIN = 0.15;

  /** It also leaves this share of the band, to show what lies beside a lone steady line. */
  private static final double LEAST_MARGIN = 0.01;

  private Overview() {}

  static List<TimePanel> panels(Backdrop backdrop, Settings settings, List<Line> lines) {
    double half = (settings.span() == 0 ? settings.sampleRate() : settings.span()) / 2;
    double bottom = settings.center() - half;
    double top = settings.center() + half;
    if (backdrop.whole().parts().get(0).isAnalytic()) {
      bottom = settings.span() == 0 ? 0 : Math.max(0, bottom);
      top = settings.span() == 0 ? half : Math.min(settings.sampleRate() / 2, top);
    }
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    lines.forEach(line -> range.combine(line.range()));
    bottom = Math.min(bottom, range.getMin());
    top = Math.max(top, range.getMax());
    List<TimePanel> panels = new ArrayList<>();
    Backdrop.Picture picture =
        backdrop.paint(HEIGHT, backdrop.first(), backdrop.end(), bottom, top, lines);
    panels.add(draw(picture.panel("Whole band (Hz)"), lines));
    if (!lines.isEmpty()) {
      double margin =
          Math.max(MARGIN * (range.getMax() - range.getMin()), LEAST_MARGIN * (top - bottom));
      double low = Math.max(bottom, range.getMin() - margin);
      double high = Math.min(top, range.getMax() + margin);
      if (high - low < (top - bottom) / 2) {
        picture = backdrop.paint(HEIGHT, backdrop.first(), backdrop.end(), low, high, lines);
        panels.add(draw(picture.panel("Near the tracks (Hz)"), lines));
      }
      panels.add(draw(picture.panel("Without the tracks (Hz)"), List.of()));
      Trace.withKey(panels.get(panels.size() - 1));
    }
    panels.get(panels.size() - 1).last();
    return panels;
  }

  private static TimePanel draw(TimePanel panel, List<Line> lines) {
    for (Line line : lines) {
      Trace trace = new Trace(line);
      // The ends of a track are its least certain parts, so its number goes a little way in.
      int at = trace.times().size() / 5;
      trace
          .drawFrequency(panel)
          .tag(
              "" + line.number(), trace.times().get(at), trace.readings().get(at).frequency(), TAG);
    }
    return panel;
  }
}
