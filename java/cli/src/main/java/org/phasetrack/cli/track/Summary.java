package org.phasetrack.cli.track;

import static org.phasetrack.cli.common.Digits.rounded;
import static org.phasetrack.core.internal.text.Quantity.format;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.phasetrack.core.Event;
import org.phasetrack.core.Modulation;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.write.TrackWriter;

/** Cuts a track into locked spans, each with one count of turns, and reports on them. */
final class Summary {
  private static final int SPANS_LISTED = 30;
  private static final List<String> HEADINGS =
      List.of(
          "span",
          "start_s",
          "end_s",
          "lowest_hz",
          "highest_hz",
          "mean_hz",
          "drift_hz_per_s",
          "snr_db",
          "turns");

  private static final class Span {
    final Trend frequency = new Trend();
    final Trend snr = new Trend();
    long firstPosition;
    double start;
    double end;
    boolean afterSlip;

    void add(TrackPoint point) {
      frequency.add(point.time(), point.frequency());
      snr.add(point.time(), point.snr());
    }
  }

  private final Settings settings;
  private final TrackWriter writer;
  private final long stride;
  private final List<Span> listed = new ArrayList<>();
  private final Span whole = new Span();
  private Span current;
  private boolean slipped;
  private long spans;
  private long slips;
  private double firstSlip;
  private long lockedSamples;
  private long samples;

  /**
   * Starts a summary that also marks the spans in a writer of one row in {@code stride}, if any.
   */
  Summary(Settings settings, TrackWriter writer, long stride) {
    this.settings = settings;
    this.writer = writer;
    this.stride = stride;
  }

  /** Returns how many spans so far began with their count of turns in doubt. */
  long slips() {
    return slips;
  }

  void event(Event event, long position, double time) throws IOException {
    boolean locked = event == Event.LOCK || (event == Event.SLIP && current != null);
    close(position, time);
    slipped |= event == Event.SLIP && spans > 0;
    if (locked) {
      current = new Span();
      current.firstPosition = position;
      current.start = time;
      current.afterSlip = slipped;
      if (slipped && slips++ == 0) {
        firstSlip = time;
      }
      if (spans++ == 0) {
        whole.start = time;
      }
      slipped = false;
    }
  }

  void add(TrackPoint point) {
    if (current != null) {
      current.add(point);
      whole.add(point);
    }
  }

  void finish(long position, double time) throws IOException {
    close(position, time);
    samples = position;
  }

  /** Prints how much was locked, and what needs the user's attention. */
  void printBrief(PrintWriter out) {
    out.print(
        "Tracked " + samples + " samples, " + seconds(samples / settings.sampleRate()) + " s. ");
    if (spans == 0) {
      out.println("Nothing locked. Things to try:");
      advice().forEach(line -> out.println("  " + line));
      return;
    }
    out.println(
        ("Locked for " + rounded(100.0 * lockedSamples / samples, 0.1) + "%, in " + spans)
            + (spans == 1 ? " span." : " spans."));
    if (slips > 0) {
      out.println(
          "The count of turns may have broken "
              + (slips == 1 ? "at " : slips + " times, first at ")
              + (seconds(firstSlip) + " s. Do not subtract phases across a break."));
    }
  }

  /** Prints the same, and a line for each span. */
  void printTable(PrintWriter out) {
    printBrief(out);
    if (spans == 0) {
      return;
    }
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    for (Span span : listed) {
      String turns = rows.size() == 1 ? "" : span.afterSlip ? "broken" : "kept";
      rows.add(row(String.valueOf(rows.size()), span, turns));
    }
    if (spans > 1) {
      rows.add(row("all", whole, ""));
    }
    out.println();
    for (List<String> row : rows) {
      out.println(
          String.join(
                  "  ", IntStream.range(0, row.size()).mapToObj(i -> pad(rows, row, i)).toList())
              .stripTrailing());
    }
    if (spans > listed.size()) {
      out.println("Only the first " + listed.size() + " are listed. -o NAME.sigmf-meta has all.");
    }
  }

  private void close(long position, double time) throws IOException {
    if (current == null) {
      return;
    }
    current.end = time;
    whole.end = time;
    lockedSamples += position - current.firstPosition;
    if (listed.size() < SPANS_LISTED) {
      listed.add(current);
    }
    if (writer != null) {
      long firstRow = (current.firstPosition + stride - 1) / stride;
      writer.lockedSpan(firstRow, (position + stride - 1) / stride - firstRow, current.afterSlip);
    }
    current = null;
  }

  private List<String> row(String name, Span span, String turns) {
    double hertz = settings.bandwidth() / 1000;
    return List.of(
        name,
        seconds(span.start),
        seconds(span.end),
        rounded(span.frequency.lowest(), hertz),
        rounded(span.frequency.highest(), hertz),
        rounded(span.frequency.mean(), hertz),
        rounded(span.frequency.slope(), hertz / (span.end - span.start)),
        rounded(span.snr.mean(), 0.1),
        turns);
  }

  private String seconds(double time) {
    return rounded(time, 0.01 / settings.bandwidth());
  }

  private static String pad(List<List<String>> rows, List<String> row, int column) {
    int width = rows.stream().mapToInt(other -> other.get(column).length()).max().orElseThrow();
    return " ".repeat(width - row.get(column).length()) + row.get(column);
  }

  private List<String> advice() {
    List<String> lines = new ArrayList<>();
    if (samples < 4 * settings.timescale()) {
      lines.add(
          "A wider --bandwidth: locking takes a few times 1/bandwidth, and this is too short.");
    }
    lines.add("--plot FILE.png, to see where the signal is and whether the format is right.");
    lines.add(
        "A --bandwidth below "
            + format(settings.bandwidth())
            + " Hz for a weak signal, or above it for one that moves fast.");
    lines.add(
        settings.span() == 0
            ? "--center and --span, to shut out other signals."
            : "A wider --span, or another --center.");
    if (settings.modulation() == Modulation.NONE) {
      lines.add("A --max-rate above " + format(settings.maxRate()) + " Hz/s, for a steeper sweep.");
      lines.add("--modulation fsk for FSK, FM, hops and fast chirps.");
    }
    if (settings.exponent() == 1) {
      lines.add("--exponent 2 for BPSK, or 4 for QPSK.");
    }
    return lines;
  }
}
