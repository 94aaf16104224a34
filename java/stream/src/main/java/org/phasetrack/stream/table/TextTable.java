package org.phasetrack.stream.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.core.internal.text.Utc;

/**
 * Reads rows of numbers one by one. Titles, comments and headings may come above them, and comments
 * and empty rows among them. Each refusal is a {@link SettingException} that names the line.
 */
public final class TextTable implements Closeable {
  /** So many rows are looked at to learn how the table is written. */
  private static final int SAMPLE = 200;

  /** No table has more lines than this above its numbers. */
  private static final int MOST_ABOVE = 1000;

  /** What a spreadsheet shows in a cell that has failed, which is no comment. */
  private static final String FAILED = "#(N/A|DIV/0|VALUE|REF!|NAME\\?|NUM!|NULL!)";

  private static final Pattern COMMENT =
      Pattern.compile("\\s*\"?((?!" + FAILED + ")#|%|//|!|;+\\s*\\p{L})");
  private static final Pattern NUMBER_FIRST =
      Pattern.compile(
          "[\\s,;|\"]*([-+]?[.,]?\\p{Nd}|[-+]?(nan|inf|n/a)\\b|" + FAILED + ")",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern TRAILING_COMMENT =
      Pattern.compile("\\s+((?!" + FAILED + ")#|//|%\\s).*");

  private record Row(long number, String text, boolean afterBlank) {}

  private final InputStream stream;
  private final String name;
  private final TextLines lines;
  private final List<String> above = new ArrayList<>();
  private final Queue<Row> ahead = new ArrayDeque<>();
  private final Dialect dialect;
  private final int width;
  private final List<String> headings;
  private Row row;
  private List<String> cells;

  /**
   * Reads as far as the first rows.
   *
   * @param name what messages call the table
   * @param single whether it may have just one column
   */
  public TextTable(InputStream stream, String name, long mostBytes, boolean single)
      throws IOException {
    this.stream = stream;
    this.name = name;
    lines = new TextLines(stream, name, mostBytes);
    readAbove();
    for (Row next; ahead.size() < SAMPLE && (next = read()) != null; ) {
      ahead.add(next);
    }
    List<String> sample =
        ahead.stream()
            .map(Row::text)
            .filter(text -> NUMBER_FIRST.matcher(text).lookingAt())
            .toList();
    String last =
        above.isEmpty() || isComment(above.get(above.size() - 1))
            ? ""
            : above.get(above.size() - 1);
    try {
      dialect = new Dialect(sample, last, single);
    } catch (SettingException ambiguous) {
      throw new SettingException(name + " " + ambiguous.getMessage());
    }
    int filled = sample.stream().mapToInt(text -> filled(dialect.cells(text))).max().orElseThrow();
    headings = findHeadings(filled, dialect.cells(sample.get(0)).size());
    width = Math.max(filled, headings.size());
    refuseDamagedRow(last);
  }

  /** Opens a file, whose failures are worded as refusals are. */
  public static InputStream open(Path file, String name, long mostBytes) throws IOException {
    if (!Files.exists(file) || Files.isDirectory(file) || !Files.isReadable(file)) {
      throw new SettingException(
          name
              + " is not a file that can be read"
              + (file.isAbsolute()
                  ? ""
                  : " from " + Quantity.quote(Path.of("").toAbsolutePath().toString()))
              + ". Check the name.");
    }
    if (Files.size(file) > mostBytes) {
      throw new SettingException(
          name + " is over " + (mostBytes >> 20) + " MB. Give a part of it, or fewer rows.");
    }
    return Files.newInputStream(file);
  }

  /** Returns the number of columns. */
  public int width() {
    return width;
  }

  /** Returns a heading for each column, or none at all. */
  public List<String> headings() {
    return headings;
  }

  /** Returns the lines above the numbers. */
  public List<String> above() {
    return List.copyOf(above);
  }

  /** Moves to the next row, and returns whether there is one. */
  public boolean next() throws IOException {
    do {
      row = ahead.isEmpty() ? read() : ahead.remove();
      // Files that were joined end to end repeat their headings.
    } while (row != null && !above.isEmpty() && row.text.equals(above.get(above.size() - 1)));
    if (row == null) {
      return false;
    }
    cells = dialect.cells(row.text);
    if (filled(cells) > width || cells.size() < width) {
      throw refuse(
          "does not have the " + width + " cells of the other rows. Mend it, or start it with #.");
    }
    return true;
  }

  /** Returns whether an empty line stands between this row and the one before. */
  public boolean followsBlank() {
    return row.afterBlank;
  }

  /** Returns a cell's number; NaN if it is empty, or says that it has no value. */
  public double number(int column) {
    return dialect
        .number(cells.get(column))
        .orElseThrow(
            () ->
                refuse(
                    "has "
                        + Quantity.quote(cells.get(column))
                        + ", which is not a finite number. Mend it, or start the line with #."));
  }

  /** Returns whether a cell holds a date, or something like one, rather than a number. */
  public boolean isDate(int column) {
    String cell = cells.get(column);
    return !cell.isEmpty()
        && Character.isDigit(cell.charAt(0))
        && (cell.indexOf(':') > 0 || cell.indexOf('/') > 0);
  }

  /** Returns a cell's date and time, which is in UTC unless it names a zone. */
  public Instant date(int column) {
    return Utc.parse(cells.get(column).replaceFirst("(?i) ?UTC$", ""))
        .orElseThrow(
            () ->
                refuse(
                    "has "
                        + Quantity.quote(cells.get(column))
                        + " for a time. Write it like 2024-01-31T12:00:00Z, or as seconds."));
  }

  /** Words a refusal of the present row. */
  public SettingException refuse(String cause) {
    return new SettingException("Line " + row.number + " of " + name + " " + cause);
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private void readAbove() throws IOException {
    for (String line; above.size() < MOST_ABOVE && (line = lines.next()) != null; ) {
      if (NUMBER_FIRST.matcher(line).lookingAt()) {
        ahead.add(new Row(lines.number(), withoutComment(line), false));
        return;
      }
      if (!isEmpty(line)) {
        above.add(line);
      }
    }
    throw new SettingException(
        name + " has no rows that start with a number or a date. Check that it is the right file.");
  }

  /** A first row whose first cell is spoilt must not pass for a title. */
  private void refuseDamagedRow(String last) {
    List<String> words = dialect.cells(last);
    String end = filled(words) == 0 ? "" : words.get(filled(words) - 1);
    if ((words.size() == width || end.contains("."))
        && Double.isFinite(dialect.number(end).orElse(Double.NaN))) {
      throw new SettingException(
          name
              + " starts with "
              + Quantity.quote(last)
              + ", which is neither headings nor numbers. Mend it, or start it with #.");
    }
  }

  private Row read() throws IOException {
    boolean blank = false;
    for (String line; (line = lines.next()) != null; ) {
      if (isEmpty(line)) {
        blank = true;
      } else if (!isComment(line)) {
        return new Row(lines.number(), withoutComment(line), blank);
      }
    }
    return null;
  }

  /**
   * Takes the nearest line above that has a cell for each column, and joins a line of units to it.
   */
  private List<String> findHeadings(int least, int most) {
    List<String> found = List.of();
    for (int i = above.size() - 1; i >= 0; i--) {
      List<String> words = dialect.headings(above.get(i).replaceFirst("^\\s*[#%!]+\\s*", ""));
      int count = filled(words);
      if (count < least || count > Math.max(least, most)) {
        if (!found.isEmpty() || !isComment(above.get(i))) {
          break;
        }
        continue;
      }
      List<String> units = found;
      found =
          IntStream.range(0, count)
              .mapToObj(c -> (words.get(c) + " " + (c < units.size() ? units.get(c) : "")).strip())
              .toList();
      if (!found.stream().allMatch(word -> word.matches("[(\\[]?\\p{L}{0,4}(/s)?[)\\]]?"))) {
        break;
      }
    }
    return found;
  }

  /** Counts the cells up to the last that holds anything. */
  private static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  private static boolean isEmpty(String line) {
    for (int i = 0; i < line.length(); i++) {
      if (" \t,;|\"".indexOf(line.charAt(i)) < 0) {
        return false;
      }
    }
    return true;
  }

  private static boolean isComment(String line) {
    return !Character.isDigit(line.charAt(0)) && COMMENT.matcher(line).lookingAt();
  }

  private static String withoutComment(String line) {
    return line.indexOf('#') < 0 && line.indexOf('/') < 0 && line.indexOf('%') < 0
        ? line
        : TRAILING_COMMENT.matcher(line).replaceFirst("");
  }
}
