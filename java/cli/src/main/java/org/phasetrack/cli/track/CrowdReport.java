package org.phasetrack.cli.track;

import static org.phasetrack.cli.common.Digits.rough;
import static org.phasetrack.cli.common.Digits.rounded;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.Settings;

/** Puts a finished {@link Crowd} into words, and a table with a row for each carrier. */
final class CrowdReport {
  private static final List<String> OWN_HEADINGS = List.of("cn0_dbhz", "error_hz", "locked_%");

  private final Settings settings;
  private final Crowd crowd;
  private final long samples;

  CrowdReport(Settings settings, Crowd crowd, long samples) {
    this.settings = settings;
    this.crowd = crowd;
    this.samples = samples;
  }

  void printBrief(PrintWriter out) {
    long count = crowd.members().size() + crowd.forgotten();
    out.println(
        Report.tracked(settings, samples)
            + ("Found " + (count == 0 ? "no" : count) + (count == 1 ? " carrier" : " carriers"))
            + (", with " + settings.carriers() + " slots."));
    if (crowd.wasFull() && !settings.namesCarriers()) {
      out.println("Every slot was in use. If there are weaker lines too, raise --carriers.");
    }
    if (count == 0) {
      out.println("For weaker lines, try a longer --latency, or phasetrack measure.");
    }
  }

  void printTable(PrintWriter out) {
    printBrief(out);
    List<List<String>> rows = new ArrayList<>();
    rows.add(Report.row("carrier", Report.SHARED_HEADINGS, OWN_HEADINGS));
    for (Crowd.Member member : crowd.members()) {
      List<String> own =
          List.of(
              rounded(member.whole.cn0(), 0.1),
              rough(member.error.median()),
              Report.percent(member.whole.lockedShare()));
      rows.add(
          Report.row(String.valueOf(member.number), Report.cells(settings, member.whole), own));
    }
    if (rows.size() > 1) {
      Report.printRows(out, rows);
    }
    if (crowd.forgotten() > 0) {
      out.println("The briefest " + crowd.forgotten() + " are not listed. -o NAME.csv has all.");
    }
  }
}
