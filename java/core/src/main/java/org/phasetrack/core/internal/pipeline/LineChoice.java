package org.phasetrack.core.internal.pipeline;

import java.util.List;
import java.util.function.Predicate;
import org.phasetrack.core.internal.find.AliasPicker;
import org.phasetrack.core.internal.find.Line;
import org.phasetrack.core.internal.find.SampleHistory;

/** Picks the best of the lines that a finder has reported, and gives a raised one its alias. */
final class LineChoice {
  private LineChoice() {}

  /** Returns the plainest and strongest line that a test allows; null if there is none. */
  static Line best(List<Line> lines, SampleHistory history, Predicate<Line> allowed) {
    Line best = null;
    AliasPicker aliases = null;
    for (Line found : lines) {
      Line line = found;
      if (line.exponent() > 1) {
        if (best != null && best.exponent() < line.exponent()) {
          break;
        }
        aliases =
            aliases != null && aliases.band() == line.exponent()
                ? aliases
                : AliasPicker.of(line, history);
        line = line.alias(aliases.pick(line.frequency()) - line.frequency());
        if (Math.abs(line.frequency() - aliases.middle()) > aliases.greatestOffset()) {
          continue;
        }
      }
      if ((best == null || line.merit() > best.merit()) && allowed.test(line)) {
        best = line;
      }
    }
    return best;
  }
}
