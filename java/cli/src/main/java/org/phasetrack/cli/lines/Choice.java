package org.phasetrack.cli.lines;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/** The lines that an option such as {@code --carrier} picks. */
public final class Choice {
  private static final Pattern ITEM = Pattern.compile("\\s*(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?\\s*");

  private record Range(int first, int last) {}

  private final String option;
  private final boolean given;

  /** Empty if all are picked. */
  private final List<Range> ranges = new ArrayList<>();

  /** Reads numbers and ranges with commas between, or {@code all}. Null picks all too. */
  Choice(String option, String text) {
    this.option = option;
    given = text != null;
    if (!given || text.strip().equalsIgnoreCase("all")) {
      return;
    }
    for (String item : text.split(",", -1)) {
      Matcher match = ITEM.matcher(item);
      int first = match.matches() ? Integer.parseInt(match.group(1)) : 0;
      int last = first == 0 || match.group(2) == null ? first : Integer.parseInt(match.group(2));
      if (first == 0 || last < first) {
        throw new SettingException(
            (option + " is " + Quantity.quote(text) + ", but takes the table's numbers, which")
                + " start at 1. Give one, a list like 1,3,5-8, or all.");
      }
      ranges.add(new Range(first, last));
    }
  }

  public boolean isGiven() {
    return given;
  }

  /** Returns whether the user named one line. */
  public boolean isSingle() {
    return ranges.size() == 1 && ranges.get(0).first == ranges.get(0).last;
  }

  /** Returns those picked, in order. A range may run past the last line, but not start past it. */
  public List<Line> of(List<Line> lines) {
    for (Range range : ranges) {
      if (range.first > lines.size()) {
        throw new SettingException(
            ("There is no carrier " + range.first + ": ")
                + (lines.isEmpty() ? "no line was found" : "the last is " + lines.size())
                + ". Leave out "
                + option
                + " to see the table.");
      }
    }
    return lines.stream().filter(line -> picks(line.number())).toList();
  }

  public boolean picks(long number) {
    return ranges.isEmpty() || ranges.stream().anyMatch(r -> r.first <= number && number <= r.last);
  }
}
