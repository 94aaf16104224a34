package org.phasetrack.cli.track;

import static org.phasetrack.cli.common.Digits.rough;
import static org.phasetrack.cli.common.Digits.rounded;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.phasetrack.cli.common.Columns;
import org.phasetrack.core.Settings;

/** Puts a finished {@link Summary} into words and tables. */
final class Report {
  static final List<String> SHARED_HEADINGS =
      List.of("start_s", "end_s", "lowest_hz", "highest_hz", "mean_hz", "drift_hz_per_s");

  /** Stretches get a table if they add this share of the recording to what the spans cover. */
  private static final double LEAST_ADDED = 0.05;

  private static final double MOSTLY = 0.9;

  /** A fixed bandwidth that is suggested leaves so many timescales in the recording. */
  private static final double FEWEST_TIMESCALES = 20;

  /** It also leaves so many samples in a timescale. */
  private static final double SHORTEST_TIMESCALE = 8;

  private final Settings settings;
  private final Summary summary;
  private final List<String> findings;

  /** Also takes sentences on what else was seen in the signal. */
  Report(Settings settings, Summary summary, List<String> findings) {
    this.settings = settings;
    this.summary = summary;
    this.findings = findings;
  }

  /** Prints how much was followed and how well, and what needs the user's attention. */
  void printBrief(PrintWriter out) {
    printFigures(out);
    printHints(out, "");
  }

  /** Prints the same, with tables of the stretches and the spans. */
  void printTables(PrintWriter out) {
    printFigures(out);
    long spans = summary.spans.count();
    if (summary.presentShare() > summary.lockedShare() + LEAST_ADDED
        || spans == 0
        || spans > summary.spans.listed().size()) {
      printTable(
          out,
          summary.stretches,
          List.of("stretch", "cn0_dbhz", "locked_%"),
          stretch -> List.of(rounded(stretch.cn0(), 0.1), percent(stretch.lockedShare())),
          "-o NAME.csv --columns all");
    }
    printTable(
        out,
        summary.spans,
        List.of("span", "snr_db", "turns"),
        span ->
            List.of(
                rounded(span.snr.mean(), 0.1),
                span.number <= 1 ? "" : span.afterSlip ? "broken" : "kept"),
        "-o NAME.sigmf-meta");
    printHints(out, summary.stretches.count() == 0 ? "" : System.lineSeparator());
  }

  private void printFigures(PrintWriter out) {
    long samples = summary.samples();
    long spans = summary.spans.count();
    long stretches = summary.stretches.count();
    out.println(
        tracked(settings, samples)
            + (spans == 0
                ? "Nothing locked."
                : "Locked for " + share(summary.lockedShare(), spans, "span", "spans")));
    if (stretches > 0) {
      out.println(
          ("Present for " + share(summary.presentShare(), stretches, "stretch", "stretches"))
              + (" The median C/N0 is " + rounded(summary.cn0.median(), 0.1) + " dB-Hz,")
              + (" and the median error bar " + rough(summary.error.median()) + " Hz."));
    }
    if (settings.isAutomatic() && !Double.isNaN(summary.bandwidth.median())) {
      printChoices(out);
    }
    long slips = summary.slips();
    if (slips > 0) {
      out.println(
          "The count of turns may have broken "
              + (slips == 1 ? "at " : slips + " times, first at ")
              + (seconds(settings, summary.firstSlip())
                  + " s. Do not subtract phases across a break."));
    }
    findings.forEach(out::println);
  }

  private void printChoices(PrintWriter out) {
    String low = rough(summary.bandwidth.quantile(1 - MOSTLY));
    String high = rough(summary.bandwidth.quantile(MOSTLY));
    long exponent = Math.round(summary.exponent.median());
    out.println(
        ("It chose an exponent of " + exponent)
            + (" and a bandwidth of about " + rough(summary.bandwidth.median()) + " Hz")
            + (low.equals(high) ? "." : ", mostly from " + low + " to " + high + "."));
    out.println(
        "To fix them, start from --bandwidth "
            + rough(fixedBandwidth())
            + " --exponent "
            + exponent
            + ".");
  }

  /**
   * A fixed filter cannot start wide, so it must also find the sweep, and early in the recording.
   */
  private double fixedBandwidth() {
    double rate = settings.sampleRate();
    double sweep = summary.exponent.median() * summary.sweep.quantile(MOSTLY);
    double toFind =
        Math.max(sweep > 0 ? Math.sqrt(sweep) : 0, FEWEST_TIMESCALES * rate / summary.samples());
    return Math.min(
        Math.max(summary.bandwidth.quantile(MOSTLY), toFind), rate / SHORTEST_TIMESCALE);
  }

  private void printHints(PrintWriter out, String gap) {
    List<String> hints = Hints.of(settings, summary);
    if (!hints.isEmpty()) {
      out.print(gap);
      out.println(
          summary.stretches.count() == 0
              ? "Things to try:"
              : "If the signal is there for more than this track shows, things to try:");
      hints.forEach(line -> out.println("  " + line));
    }
  }

  /**
   * Prints a table, if there is anything to put in it.
   *
   * @param own the first column's heading, and then those of the columns that follow the shared
   * @param last gives the cells of those last columns
   * @param cure the options that write what the table leaves out
   */
  private void printTable(
      PrintWriter out,
      Stretches stretches,
      List<String> own,
      Function<Stretch, List<String>> last,
      String cure) {
    List<Stretch> listed = stretches.listed();
    if (listed.isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(row(own.get(0), SHARED_HEADINGS, own.subList(1, own.size())));
    for (Stretch stretch : listed) {
      rows.add(row(String.valueOf(stretch.number), cells(settings, stretch), last.apply(stretch)));
    }
    if (stretches.count() > 1) {
      rows.add(row("all", cells(settings, stretches.whole()), last.apply(stretches.whole())));
    }
    printRows(out, rows);
    if (stretches.count() > listed.size()) {
      out.println("Only the longest " + listed.size() + " are listed. " + cure + " has all.");
    }
  }

  /** Prints a blank line, and then rows whose cells line up. */
  static void printRows(PrintWriter out, List<List<String>> rows) {
    out.println();
    Columns.aligned(rows).forEach(out::println);
  }

  static String tracked(Settings settings, long samples) {
    return "Tracked "
        + samples
        + " samples, "
        + seconds(settings, samples / settings.sampleRate())
        + " s. ";
  }

  /** Returns the cells under {@link #SHARED_HEADINGS}. */
  static List<String> cells(Settings settings, Stretch stretch) {
    double hertz = settings.bandwidth() / 1000;
    return List.of(
        seconds(settings, stretch.start),
        seconds(settings, stretch.end),
        rounded(stretch.frequency.lowest(), hertz),
        rounded(stretch.frequency.highest(), hertz),
        rounded(stretch.frequency.mean(), hertz),
        rounded(stretch.frequency.slope(), hertz / stretch.length()));
  }

  private static String seconds(Settings settings, double time) {
    return rounded(time, 0.01 / settings.bandwidth());
  }

  private static String share(double share, long count, String one, String many) {
    return percent(share) + "%, in " + count + " " + (count == 1 ? one : many) + ".";
  }

  static String percent(double share) {
    return rounded(100 * share, 0.1);
  }

  static List<String> row(String name, List<String> shared, List<String> last) {
    return Stream.of(List.of(name), shared, last).flatMap(List::stream).toList();
  }
}
