package org.phasetrack.stream.table;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;

/** What parts a table's cells, and how its numbers are written, as its first rows show. */
final class Dialect {
  /** As a separator, this stands for any run of spaces and tabs. */
  private static final char BLANKS = ' ';

  /** The separator of a table with one column. */
  private static final char NONE = '\n';

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern DATE_AND_TIME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) +(?=\\d\\d:)");
  private static final Pattern BLANKS_BETWEEN =
      Pattern.compile("[\\d.\"Zn][ \\t]+[-+\\d.\"n]", Pattern.CASE_INSENSITIVE);
  private static final Pattern ONE_COMMA =
      Pattern.compile("([-+]?\\d{1,15})(,\\d+([eE][-+]?\\d+)?)?");
  private static final Pattern MISSING =
      Pattern.compile("|[-+]?nan|n/?a|#n/a|null|-", Pattern.CASE_INSENSITIVE);

  /** A lone mark that three digits follow, and up to three precede, may part thousands. */
  private static final Pattern IN_DOUBT = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern NUMERIC =
      Pattern.compile("[-+]?[\\d.,' ]*\\d[.,]?([eEdD][-+]?\\d+)?");
  private static final Pattern WITH_POINT = numbers('.', ',');
  private static final Pattern WITH_COMMA = numbers(',', '.');

  private final char separator;
  private final boolean decimalComma;

  /**
   * Takes the first rows of numbers, and the line above them.
   *
   * @param single whether the table may have just one column
   * @throws SettingException with a cause that has no subject, if the rows can be read in two ways
   */
  Dialect(List<String> rows, String above, boolean single) {
    separator = separator(rows, above, single);
    boolean point = false;
    boolean comma = false;
    String doubtful = null;
    for (String row : rows) {
      for (String cell : cells(row)) {
        if (IN_DOUBT.matcher(cell).matches()) {
          doubtful = cell.contains(",") ? cell : doubtful;
        } else if (NUMERIC.matcher(cell).matches()) {
          point |= !WITH_COMMA.matcher(cell).matches() && WITH_POINT.matcher(cell).matches();
          comma |= !WITH_POINT.matcher(cell).matches() && WITH_COMMA.matcher(cell).matches();
        }
      }
    }
    if (point && comma) {
      throw new SettingException(
          "has both decimal points and decimal commas. Write every number with a point.");
    }
    if (!point && !comma && doubtful != null) {
      throw new SettingException(
          "has "
              + doubtful
              + ", in which the comma may part thousands or decimals. Write numbers with a point, and no commas.");
    }
    decimalComma = comma;
  }

  /** Splits a line, and takes the quotes and the blanks off each cell. */
  List<String> cells(String text) {
    String line =
        separator == BLANKS && text.indexOf(':') >= 0
            ? DATE_AND_TIME.matcher(text).replaceAll("$1T")
            : text;
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    for (int i = 0, from = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : separator;
      quoted = i < line.length() && quoted != (c == '"');
      if (!quoted && (c == separator || (separator == BLANKS && c == '\t'))) {
        if (i > from || separator != BLANKS) {
          cells.add(line.substring(from, i).replace("\"", "").strip());
        }
        from = i + 1;
      }
    }
    return cells;
  }

  /** Splits a line of headings. Between blanks, a unit in brackets stays with its name. */
  List<String> headings(String line) {
    return cells(separator == BLANKS ? line.replaceAll("[ \\t]+(?=[(\\[])", "") : line);
  }

  /** Returns NaN for a cell that says it has no value, and nothing if it is not a finite number. */
  OptionalDouble number(String cell) {
    String plain = cell;
    if (decimalComma || !isPlain(cell)) {
      if (MISSING.matcher(cell).matches()) {
        return OptionalDouble.of(Double.NaN);
      }
      if (!(decimalComma ? WITH_COMMA : WITH_POINT).matcher(cell).matches()) {
        return OptionalDouble.empty();
      }
      plain =
          cell.replaceAll(decimalComma ? "[.' ]" : "[,' ]", "")
              .replace(',', '.')
              .replaceAll("[dD]", "e");
    }
    try {
      double value = Double.parseDouble(plain);
      return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    } catch (NumberFormatException malformed) {
      return OptionalDouble.empty();
    }
  }

  /** Nearly every cell is like this, and is read far quicker without a pattern. */
  private static boolean isPlain(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if ((c < '0' || c > '9') && "+-.eE".indexOf(c) < 0) {
        return false;
      }
    }
    return cell.length() > 1;
  }

  private static Pattern numbers(char decimal, char thousands) {
    String whole = "(\\d+|[1-9]\\d{0,2}([" + thousands + "' ]\\d{3}){1,6})";
    String mark = "[" + decimal + "]";
    return Pattern.compile(
        "[-+]?(" + whole + "(" + mark + "\\d*)?|" + mark + "\\d+)([eEdD][-+]?\\d+)?");
  }

  private static char separator(List<String> rows, String above, boolean single) {
    String first =
        DATE_AND_TIME.matcher(QUOTED.matcher(rows.get(0)).replaceAll("\"")).replaceAll("$1T");
    for (char mark : new char[] {';', '|'}) {
      if (first.indexOf(mark) >= 0) {
        return mark;
      }
    }
    if (first.contains("\t") && !first.matches(".*,\\s.*")) {
      // Tabs that line up columns come in runs, but a spreadsheet's part one cell from the next.
      return above.contains("\t") && !rows.get(0).matches(".*\\S\\s*\\t\\s*\\t.*") ? '\t' : BLANKS;
    }
    if (BLANKS_BETWEEN.matcher(first).find()) {
      return BLANKS;
    }
    if (single
        && !above.contains(",")
        && rows.stream().allMatch(row -> ONE_COMMA.matcher(row.strip()).matches())) {
      return decimalOrTwoColumns(rows);
    }
    return first.contains(",") ? ',' : BLANKS;
  }

  /** Rows like 12,5 are one number each, unless what comes before the comma could be a time. */
  private static char decimalOrTwoColumns(List<String> rows) {
    long before = Long.MIN_VALUE;
    for (String row : rows) {
      long whole = Long.parseLong(row.strip().replaceFirst(",.*", ""));
      if (whole <= before || !row.contains(",")) {
        return NONE;
      }
      before = whole;
    }
    throw new SettingException(
        "has rows like "
            + rows.get(0).strip()
            + ", which may be one number or two. Write decimals with a point, or put headings above two columns.");
  }
}
