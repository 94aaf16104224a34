package org.phasetrack.cli.measure;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.whole.Part;

/**
 * All the tracks, numbered, over the band, and closer up if they keep to a small part of it. A
 * track hides the line that it follows, so the closest view is also shown bare.
 */
final class Overview {
  private static final int HEIGHT = 480;
  private static final String WHOLE_BAND = "Whole band (Hz)";
  private static final Color TAG = new Color(0x005aa0);

  /** A track is cut in so many, and its number goes at one of the cuts. */
  private static final int TAG_PLACES = 8;

  /** A closer view leaves this share of the tracks' range on each side. */
  private static final double MARGIN = 0.15;

  /** It also leaves this share of the band, to show what lies beside a lone steady line. */
  private static final double LEAST_MARGIN = 0.01;

  /** Parts that fill less than this share of the time get panels of their own. */
  private static final double DENSE = 0.25;

  /** Then so many are drawn. */
  private static final int MOST_PARTS = 4;

  private final Backdrop backdrop;
  private final List<Line> lines;
  private final List<Part> parts;
  private final double bottom;
  private final double top;

  Overview(Backdrop backdrop, Settings settings, List<Line> lines) {
    this.backdrop = backdrop;
    this.lines = lines.stream().map(Line::received).toList();
    parts = backdrop.whole().parts();
    double nyquist = settings.sampleRate() / 2;
    boolean real = parts.get(0).isAnalytic();
    double half = settings.span() > 0 ? settings.span() / 2 : real ? Double.MAX_VALUE : nyquist;
    double low = settings.center() - half;
    double high = settings.center() + half;
    DoubleSummaryStatistics range = range(lines);
    bottom = Math.min(range.getMin(), real ? Math.max(0, low) : low);
    top = Math.max(range.getMax(), real ? Math.min(nyquist, high) : high);
  }

  List<TimePanel> panels(Consumer<String> warnings) {
    long first = parts.get(0).origin();
    long end = parts.get(parts.size() - 1).end();
    double filled = (double) parts.stream().mapToLong(Part::length).sum();
    List<TimePanel> panels =
        filled >= DENSE * (double) (end - first) ? together(first, end) : apart(warnings);
    Trace.withKey(panels.get(panels.size() - 1).last());
    return panels;
  }

  private List<TimePanel> together(long first, long end) {
    List<TimePanel> panels = new ArrayList<>();
    Backdrop.Picture picture = backdrop.paint(HEIGHT, first, end, bottom, top, lines);
    panels.add(draw(picture.panel(WHOLE_BAND), lines));
    if (!lines.isEmpty()) {
      DoubleSummaryStatistics range = range(lines);
      double margin =
          Math.max(MARGIN * (range.getMax() - range.getMin()), LEAST_MARGIN * (top - bottom));
      double low = Math.max(bottom, range.getMin() - margin);
      double high = Math.min(top, range.getMax() + margin);
      if (high - low < (top - bottom) / 2) {
        picture = backdrop.paint(HEIGHT, first, end, low, high, lines);
        panels.add(draw(picture.panel("Near the tracks (Hz)"), lines));
      }
      panels.add(picture.panel("Without the tracks (Hz)"));
    }
    return panels;
  }

  /** Those with the strongest lines come first, if there is not room for all. */
  private List<TimePanel> apart(Consumer<String> warnings) {
    if (parts.size() > MOST_PARTS) {
      warnings.accept(
          ("The plot shows " + MOST_PARTS + " of the " + parts.size() + " parts. For others, give")
              + " --start and --duration, or --carrier.");
    }
    List<TimePanel> panels = new ArrayList<>();
    for (Part part :
        Stream.concat(lines.stream().map(Line::part), parts.stream())
            .distinct()
            .limit(MOST_PARTS)
            .sorted(Comparator.comparingLong(Part::origin))
            .toList()) {
      List<Line> own = lines.stream().filter(line -> line.part().equals(part)).toList();
      Backdrop.Picture picture =
          backdrop.paint(HEIGHT, part.origin(), part.end(), bottom, top, own);
      panels.add(draw(picture.panel(WHOLE_BAND), own));
    }
    return panels;
  }

  private static DoubleSummaryStatistics range(List<Line> lines) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    lines.forEach(line -> range.combine(line.range()));
    return range;
  }

  private static TimePanel draw(TimePanel panel, List<Line> lines) {
    for (Line line : lines) {
      Trace trace = new Trace(line);
      Reading at = clearest(line, trace.readings(), lines);
      trace.drawFrequency(panel).tag("" + line.number(), line.time(at), at.frequency(), TAG);
    }
    return panel;
  }

  /** Returns the reading, of a few away from its ends, that is furthest from any other line. */
  private static Reading clearest(Line line, List<Reading> readings, List<Line> lines) {
    return IntStream.range(1, TAG_PLACES)
        .mapToObj(place -> readings.get(place * readings.size() / TAG_PLACES))
        .filter(Reading::present)
        .max(Comparator.comparingDouble(reading -> room(line, reading, lines)))
        .orElse(readings.get(0));
  }

  private static double room(Line line, Reading reading, List<Line> lines) {
    long index = Math.round(line.time(reading) * line.rate());
    return lines.stream()
        .filter(other -> other.number() != line.number())
        .filter(other -> other.first() <= index && index <= other.last())
        .mapToDouble(other -> Math.abs(other.at(index).frequency() - reading.frequency()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
