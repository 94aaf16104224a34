package org.phasetrack.core.internal.pipeline;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.phasetrack.core.internal.find.AliasPicker;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.SampleHistory;

/** Picks the best of the lines that a finder has reported, and gives a raised one its alias. */
final class LineChoice {
  private LineChoice() {}

  /** Returns the plainest and strongest line that a test allows; null if there is none. */
  static Line best(List<Line> lines, SampleHistory history, Predicate<Line> allowed) {
    Aliases aliases = new Aliases(history);
    Line best = null;
    for (Line found : lines) {
      if (best != null && best.exponent() < found.exponent()) {
        break;
      }
      Line line = aliases.resolve(found);
      if (line != null && (best == null || line.merit() > best.merit()) && allowed.test(line)) {
        best = line;
      }
    }
    return best;
  }

  /** Returns every line that has a likely alias, with that alias. */
  static List<Line> unaliased(List<Line> lines, SampleHistory history) {
    return lines.stream().map(new Aliases(history)::resolve).filter(Objects::nonNull).toList();
  }

  /** Keeps one picker for the lines of each exponent in turn, since a picker is dear to make. */
  private static final class Aliases {
    private final SampleHistory history;
    private AliasPicker picker;

    Aliases(SampleHistory history) {
      this.history = history;
    }

    /** Returns null if no alias lies near the middle of the signal's spectrum. */
    Line resolve(Line found) {
      if (found.exponent() == 1) {
        return found;
      }
      if (picker == null || picker.band() != found.exponent()) {
        picker = AliasPicker.of(found, history);
      }
      Line line = found.alias(picker.pick(found.frequency()) - found.frequency());
      return Math.abs(line.frequency() - picker.middle()) > picker.greatestOffset() ? null : line;
    }
  }
}
