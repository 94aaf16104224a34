package org.phasetrack.cli.lines;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.phasetrack.cli.common.Station;
import org.phasetrack.core.Carrier;
import org.phasetrack.core.DopplerTable;
import org.phasetrack.core.Measurement;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.whole.Part;

/** Measures each part of a recording, and numbers the lines of them all, strongest first. */
final class Survey {
  /** A note such as "image of 2" ends in the number that another carrier has in its part. */
  private static final Pattern REFERENCE = Pattern.compile("(?<= of )\\d+$");

  private record Found(Carrier carrier, Part part, Measurement measurement) {}

  private final Executor workers;
  private final Consumer<String> warnings;

  Survey(Executor workers, Consumer<String> warnings) {
    this.workers = workers;
    this.warnings = warnings;
  }

  /**
   * Returns the lines. A part that is too short is left out, unless all are.
   *
   * @param guide what to take out first, in the recording's seconds; null for nothing
   * @param progress hears the share that is done
   */
  List<Line> lines(
      List<Part> parts,
      Settings settings,
      Station station,
      DopplerTable guide,
      DoubleConsumer progress) {
    double total = parts.stream().mapToDouble(part -> (double) part.length()).sum();
    List<Found> found = new ArrayList<>();
    List<SettingException> refusals = new ArrayList<>();
    boolean complete = true;
    double done = 0;
    for (Part part : parts) {
      double before = done;
      double weight = (double) part.length() / total;
      try {
        Measurement measurement =
            Measurement.of(
                part,
                settings,
                guide == null ? null : guide.from((double) part.origin() / settings.sampleRate()),
                workers,
                share -> progress.accept(before + weight * share));
        measurement.carriers().forEach(one -> found.add(new Found(one, part, measurement)));
        complete &= measurement.isComplete();
      } catch (SettingException refusal) {
        refusals.add(refusal);
      }
      done += weight;
    }
    if (refusals.size() == parts.size()) {
      throw refusals.get(0);
    }
    if (!refusals.isEmpty()) {
      warnings.accept(
          ("Parts that could not be measured are left out: " + refusals.size() + " of ")
              + (parts.size() + ". " + refusals.get(0).getMessage()));
    }
    if (!complete) {
      warnings.accept(
          ("There are too many lines to measure them all; the limit is "
                  + Measurement.MOST_CARRIERS)
              + ". The weakest are left out. To see them, give --center and --span, or --start and"
              + " --duration.");
    }
    return number(found, settings.sampleRate(), station);
  }

  private static List<Line> number(List<Found> found, double rate, Station station) {
    found.sort(Comparator.comparingDouble(one -> -one.carrier.cn0()));
    IdentityHashMap<Carrier, Integer> numbers = new IdentityHashMap<>();
    found.forEach(one -> numbers.put(one.carrier, numbers.size() + 1));
    List<Line> lines = new ArrayList<>();
    for (Found one : found) {
      List<Carrier> others = one.measurement.carriers();
      String note =
          REFERENCE
              .matcher(one.carrier.note().orElse(""))
              .replaceAll(old -> "" + numbers.get(others.get(Integer.parseInt(old.group()) - 1)));
      lines.add(
          new Line(
              numbers.get(one.carrier), one.carrier, note, one.part, rate, station, null, null));
    }
    return lines;
  }
}
