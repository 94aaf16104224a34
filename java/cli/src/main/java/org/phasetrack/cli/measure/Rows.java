package org.phasetrack.cli.measure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongBiFunction;
import org.phasetrack.cli.common.Headings;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.core.Output;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.recordings.write.TrackColumn;
import org.phasetrack.recordings.write.TrackWriter;

/** Writes the lines' readings at the multiples of a stride, in order of time and then of number. */
final class Rows {
  /** The default stride is widened to keep to about so many rows, as a spreadsheet must. */
  private static final double MOST_ROWS = 1e6;

  /** A count of samples is rounded by less than this share on its way through seconds. */
  private static final double ROUNDING = 1e-9;

  private record Next(long index, Line line) {}

  /** Puts one value of a row in its column's array. */
  @FunctionalInterface
  private interface Filler {
    void fill(Next row, Reading reading);
  }

  private final List<TrackColumn> columns = new ArrayList<>();
  private final List<Filler> fillers = new ArrayList<>();

  /** Makes a column for each of these {@link Headings}. */
  Rows(List<String> headings) {
    headings.forEach(this::add);
  }

  /** Returns 1, 2 or 5 times a power of ten of samples, which suits the quickest of the lines. */
  static long defaultStride(List<Line> lines) {
    double wanted =
        lines.stream().mapToDouble(line -> line.carrier().interval() * line.rate()).min().orElse(1);
    double samples =
        lines.stream().mapToDouble(line -> (double) (line.last() - line.first())).sum();
    long stride = 1;
    while (nextTidy(stride) <= wanted * (1 + ROUNDING) || samples / (double) stride > MOST_ROWS) {
      stride = nextTidy(stride);
    }
    return stride;
  }

  /** Returns whether a line lasts over a multiple of the stride. */
  static boolean hasRow(Line line, long stride) {
    return firstRow(line, stride) <= line.last();
  }

  List<TrackColumn> columns() {
    return List.copyOf(columns);
  }

  /** Writes the rows, and marks each line's first and last where the format has a way to. */
  void write(List<Line> lines, long stride, TrackWriter writer) throws IOException {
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
      Reading reading = row.line.at(row.index);
      fillers.forEach(filler -> filler.fill(row, reading));
      writer.write(0);
      firstRows.putIfAbsent(row.line, count);
      if (row.index + stride <= row.line.last()) {
        queue.add(new Next(row.index + stride, row.line));
      } else {
        lastRows.put(row.line, count);
      }
    }
    for (Map.Entry<Line, Long> first : firstRows.entrySet()) {
      Line line = first.getKey();
      long count = lastRows.get(line) - first.getValue() + 1;
      writer.annotate(line.annotation(first.getValue(), count));
    }
    writer.finish();
  }

  private static long firstRow(Line line, long stride) {
    return (line.first() + stride - 1) / stride * stride;
  }

  private static long nextTidy(long value) {
    return Long.toString(value).startsWith("2") ? value / 2 * 5 : value * 2;
  }

  private void add(String heading) {
    switch (heading) {
      case Headings.TIME -> {
        double[] cell = new double[1];
        columns.add(TrackColumn.float64(heading, cell));
        fillers.add((row, reading) -> cell[0] = (double) row.index / row.line.rate());
      }
      case Headings.UTC -> {
        String[] cell = new String[1];
        columns.add(TrackColumn.text(heading, cell, Utc.WIDTH));
        fillers.add(
            (row, reading) ->
                cell[0] =
                    row.line
                        .station()
                        .utc((double) row.index / row.line.rate())
                        .map(Utc::format)
                        .orElse(null));
      }
      case Headings.RF -> {
        double[] tuning = new double[1];
        double[] offset = new double[1];
        columns.add(TrackColumn.sum(heading, tuning, offset));
        fillers.add((row, reading) -> tuning[0] = row.line.tuning());
        fillers.add((row, reading) -> offset[0] = reading.frequency());
      }
      case Headings.SEGMENT -> whole(heading, (row, reading) -> reading.segment());
      case Headings.CARRIER -> whole(heading, (row, reading) -> row.line.number());
      default -> add(heading, Headings.output(heading));
    }
  }

  private void add(String heading, Output output) {
    switch (output) {
      case FREQUENCY -> number(heading, Reading::frequency);
      case PHASE -> number(heading, Reading::phase);
      case RATE -> number(heading, Reading::rate);
      case FREQUENCY_ERROR -> number(heading, Reading::frequencyError);
      case CN0 -> number(heading, Reading::cn0);
      case LOCK -> flag(heading, Reading::locked);
      case PRESENT -> flag(heading, Reading::present);
      case SNR -> {
        // The files of the track command hold it as float32.
        float[] cell = new float[1];
        columns.add(TrackColumn.float32(heading, cell));
        fillers.add((row, reading) -> cell[0] = (float) reading.snr());
      }
      default -> throw new IllegalArgumentException("A reading has no " + heading + ".");
    }
  }

  private void number(String heading, ToDoubleFunction<Reading> value) {
    double[] cell = new double[1];
    columns.add(TrackColumn.float64(heading, cell));
    fillers.add((row, reading) -> cell[0] = value.applyAsDouble(reading));
  }

  private void flag(String heading, Predicate<Reading> value) {
    byte[] cell = new byte[1];
    columns.add(TrackColumn.flag(heading, cell));
    fillers.add((row, reading) -> cell[0] = (byte) (value.test(reading) ? 1 : 0));
  }

  private void whole(String heading, ToLongBiFunction<Next, Reading> value) {
    long[] cell = new long[1];
    columns.add(TrackColumn.whole(heading, cell));
    fillers.add((row, reading) -> cell[0] = value.applyAsLong(row, reading));
  }
}
