package org.phasetrack.cli.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.phasetrack.cli.common.Amounts;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.products.PointSink;
import org.phasetrack.cli.products.PointTable;
import org.phasetrack.recordings.write.Annotation;

/** Writes the lines' readings at the multiples of a stride, in order of time and then of number. */
final class Rows {
  /** The default stride is widened to keep to about so many rows, as a spreadsheet must. */
  private static final double MOST_ROWS = 1e6;

  /** A count of samples is rounded by less than this share on its way through seconds. */
  private static final double ROUNDING = 1e-9;

  private record Next(long index, Line line) {}

  private Rows() {}

  /** Returns 1, 2 or 5 times a power of ten of samples, which suits the quickest of the lines. */
  static long defaultStride(List<Line> lines) {
    double wanted = finest(lines);
    double samples =
        lines.stream().mapToDouble(line -> (double) (line.last() - line.first())).sum();
    long stride = 1;
    while (Amounts.nextTidy(stride) <= wanted * (1 + ROUNDING)
        || samples / (double) stride > MOST_ROWS) {
      stride = Amounts.nextTidy(stride);
    }
    return stride;
  }

  /** Returns the most samples between rows that lose little of the quickest line. */
  static double finest(List<Line> lines) {
    return lines.stream()
        .mapToDouble(line -> line.carrier().interval() * line.rate())
        .min()
        .orElse(1);
  }

  /** Returns whether a line lasts over a multiple of the stride. */
  static boolean hasRow(Line line, long stride) {
    return firstRow(line, stride) <= line.last();
  }

  /** Writes the rows, and marks each line's first and last where the format has a way to. */
  static void write(List<Line> lines, long stride, PointTable table) throws IOException {
    for (Annotation mark : send(lines, stride, table)) {
      table.writer().annotate(mark);
    }
    table.finish();
  }

  /** Gives a sink the points, and returns a box around each line's. */
  static List<Annotation> send(List<Line> lines, long stride, PointSink sink) throws IOException {
    PriorityQueue<Next> queue =
        new PriorityQueue<>(
            Comparator.comparingLong(Next::index).thenComparingInt(next -> next.line.number()));
    lines.stream()
        .filter(line -> hasRow(line, stride))
        .forEach(line -> queue.add(new Next(firstRow(line, stride), line)));
    Map<Line, Long> firstRows = new LinkedHashMap<>();
    Map<Line, Long> lastRows = new HashMap<>();
    for (long count = 0; !queue.isEmpty(); count++) {
      Next row = queue.remove();
      sink.add(row.line.point(row.index));
      firstRows.putIfAbsent(row.line, count);
      if (row.index + stride <= row.line.last()) {
        queue.add(new Next(row.index + stride, row.line));
      } else {
        lastRows.put(row.line, count);
      }
    }
    List<Annotation> marks = new ArrayList<>();
    for (Map.Entry<Line, Long> first : firstRows.entrySet()) {
      Line line = first.getKey();
      long count = lastRows.get(line) - first.getValue() + 1;
      marks.add(line.annotation(first.getValue(), count));
    }
    return marks;
  }

  private static long firstRow(Line line, long stride) {
    return (line.first() + stride - 1) / stride * stride;
  }
}
