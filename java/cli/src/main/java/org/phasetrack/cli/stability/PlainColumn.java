package org.phasetrack.cli.stability;

import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.kernel.Turns;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.stream.table.Heading;
import org.phasetrack.stream.table.TextTable;

/** Reads a column of phases or frequencies, with a column of times or without. */
final class PlainColumn {
  /** The comments of our own phase file. */
  private static final Pattern STATED = Pattern.compile("#\\s*(\\w+):\\s*(\\S+)\\s*");

  /** Modified Julian dates from 1970 to 2105, which could also be the seconds of a day. */
  private static final double LATEST_MJD = 90_000;

  private final TextTable table;
  private final Given given;
  private final List<Heading> headings;
  private final Map<String, String> stated = new HashMap<>();
  private final int column;

  /** -1 if there are no times. */
  private final int clock;

  private boolean dated;

  PlainColumn(TextTable table, Given given) {
    this.table = table;
    this.given = given;
    headings = Heading.of(table);
    table.above().stream()
        .map(STATED::matcher)
        .filter(Matcher::matches)
        .forEach(pair -> stated.put(pair.group(1), pair.group(2)));
    column = valueColumn();
    clock =
        IntStream.range(0, table.width())
            .filter(i -> i != column && headings.get(i).isTime())
            .findFirst()
            .orElse(table.width() == 2 && given.column() == null ? 1 - column : -1);
  }

  Subject read() throws IOException {
    Data data = data();
    Series series = series();
    if (series.missing() > 0) {
      given.notes().accept("Missing values are left out as gaps: " + series.missing() + ".");
    }
    double interval = interval(series);
    double nominal = Double.isNaN(given.nominal()) ? stated("nominal_hz") : given.nominal();
    double scale = data == Data.PHASE ? phaseScale(nominal) : frequencyScale(series, nominal);
    if (series.values().skip(1).filter(value -> value == 0).count() > 0
        && series.values().anyMatch(value -> value != Math.rint(value))) {
      given
          .warnings()
          .accept(
              "Some values are exactly 0, and are taken as values. If they mark gaps, as in Stable32, write nan in their place.");
    }
    return new Subject(
        series.record(data, interval, scale),
        nominal,
        Double.isNaN(given.bandwidth()) ? stated("bandwidth_hz") : given.bandwidth(),
        stated("cn0_dbhz"));
  }

  private int valueColumn() {
    String name = given.column();
    int[] found =
        IntStream.range(0, table.width())
            .filter(
                i ->
                    name == null
                        ? table.width() == 1 || !headings.get(i).isTime()
                        : headings.get(i).is(name) || name.equals(String.valueOf(i + 1)))
            .toArray();
    if (found.length == 1) {
      return found[0];
    }
    if (name == null && table.width() == 2) {
      return 1;
    }
    throw new SettingException(
        (name == null
                ? "The table has " + table.width() + " columns."
                : "The table has no one column " + Quantity.quote(name) + ".")
            + (" Give --column a heading, or a number from 1 to " + table.width() + "."));
  }

  private Data data() {
    Heading heading = headings.get(column);
    boolean frequency = heading.says("freq.*");
    Data data =
        given.data() != null
            ? given.data()
            : stated.containsKey("data")
                ? Data.parse(stated.get("data"))
                : frequency == heading.says("phase")
                    ? null
                    : frequency ? Data.FREQUENCY : Data.PHASE;
    if (data == null) {
      throw new SettingException(
          "Nothing says what the numbers are. Give --data frequency for fractional frequencies, or --data phase for seconds.");
    }
    return data;
  }

  private Series series() throws IOException {
    Series series = new Series();
    Instant origin = null;
    boolean warned = false;
    for (long row = 0; table.next(); row++) {
      double time = (double) row;
      if (clock >= 0 && table.isDate(clock)) {
        origin = origin == null ? table.date(clock) : origin;
        time = Utc.between(origin, table.date(clock));
        dated = true;
      } else if (clock >= 0) {
        time = table.number(clock);
      } else if (table.followsBlank() && !warned) {
        warned = true;
        given
            .warnings()
            .accept(
                "Empty lines are passed over. If they stand for missing values, write nan in them.");
      }
      if (!series.isLater(time)) {
        throw table.refuse(
            "has a time that is no later than the row before. Sort the rows, or if neither column holds times, give --column.");
      }
      series.add(time, table.number(column), false);
    }
    return series;
  }

  private double interval(Series series) {
    double said = Double.isNaN(given.interval()) ? stated("interval") : given.interval();
    if (clock < 0) {
      if (Double.isNaN(said)) {
        given
            .notes()
            .accept("The values are taken to be 1 s apart. If they are not, give --interval.");
      }
      return Double.isNaN(said) ? 1 : said;
    }
    Heading heading = headings.get(clock);
    boolean unitKnown = dated || heading.seconds() != 1 || heading.says("s|secs?|seconds");
    double seconds = Series.tidy(series.spacing() * (dated ? 1 : heading.seconds()));
    if (Double.isNaN(said)
        && !unitKnown
        && series.firstTime() >= Utc.UNIX_MJD
        && series.firstTime() < LATEST_MJD) {
      throw new SettingException(
          "The times may be seconds or modified Julian dates. Give --interval, or head their column time_s or mjd.");
    }
    if (unitKnown && Math.abs(said / seconds - 1) > 0.01) {
      throw new SettingException(
          "The times are "
              + Quantity.format(seconds)
              + " s apart, and not "
              + Quantity.format(said)
              + ". Leave out --interval.");
    }
    if (Double.isNaN(said)) {
      given.notes().accept("The interval is from the times in column " + (clock + 1) + ".");
    }
    return Double.isNaN(said) ? seconds : said;
  }

  private double phaseScale(double nominal) {
    Heading heading = headings.get(column);
    double turns =
        heading.says("rad|radians")
            ? 1 / Turns.RADIANS
            : heading.says("deg|degrees") ? 1.0 / 360 : heading.says("cycles|turns") ? 1 : 0;
    if (turns > 0 && Double.isNaN(nominal)) {
      throw new SettingException(
          "The column "
              + heading
              + " holds angles. Give the --nominal frequency, to make them seconds.");
    }
    return turns > 0 ? turns / nominal : heading.seconds();
  }

  private double frequencyScale(Series series, double nominal) {
    Heading heading = headings.get(column);
    double mean = series.values().average().orElse(0);
    double hertz =
        heading.hertz() > 0 ? heading.hertz() : Math.abs(mean / nominal - 1) < 0.01 ? 1 : 0;
    if (hertz == 0) {
      if (Math.abs(mean) > 1) {
        given
            .warnings()
            .accept(
                "The values are too large for fractional frequencies, so the deviations are in their own unit. If that is Hz, give --nominal.");
      } else {
        given.notes().accept("The values are taken as fractional frequencies.");
      }
      return heading.says("ppm") ? 1e-6 : heading.says("ppb") ? 1e-9 : 1;
    }
    given
        .notes()
        .accept(
            Double.isNaN(nominal)
                ? "The values are frequencies, and the deviations are in Hz. For fractions, give --nominal."
                : "The values are frequencies, and are divided by the nominal one.");
    return Double.isNaN(nominal) ? hertz : hertz / nominal;
  }

  private double stated(String key) {
    double value =
        stated.containsKey(key)
            ? Quantity.parse("The file's " + key, stated.get(key), "")
            : Double.NaN;
    if (value <= 0 && !key.equals("cn0_dbhz")) {
      throw new SettingException(
          "The file's "
              + key
              + " is "
              + Quantity.format(value)
              + ", but must be above 0. Mend that comment.");
    }
    return value;
  }
}
