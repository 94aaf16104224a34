package org.phasetrack.cli.track;

import java.util.ArrayList;
import java.util.List;

/** A track of any length in a bounded number of cells, which keep its extremes. */
final class Timeline {
  private static final int MAX_CELLS = 2048;

  /** Some rows in a run. Frequencies and sums are of those in which the signal is present. */
  static final class Cell {
    final double start;
    double end;
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    double frequencySum;
    double errorSum;
    double cn0Sum;
    long rows;
    long presentRows;
    long lockedRows;

    /** The first locked row, if any, and how many slips came before it. */
    TrackPoint locked;

    long slips;

    private Cell(double start) {
      this.start = start;
    }

    double middle() {
      return (start + end) / 2;
    }

    /** Returns NaN if the signal is not present, as the next two do. */
    double frequency() {
      return frequencySum / presentRows;
    }

    double error() {
      return errorSum / presentRows;
    }

    double cn0() {
      return cn0Sum / presentRows;
    }

    private void absorb(Cell later) {
      end = later.end;
      lowest = Math.min(lowest, later.lowest);
      highest = Math.max(highest, later.highest);
      frequencySum += later.frequencySum;
      errorSum += later.errorSum;
      cn0Sum += later.cn0Sum;
      rows += later.rows;
      presentRows += later.presentRows;
      lockedRows += later.lockedRows;
      if (locked == null) {
        locked = later.locked;
        slips = later.slips;
      }
    }
  }

  private final List<Cell> cells = new ArrayList<>();
  private long rowsPerCell = 1;
  private Cell last;

  void add(TrackPoint point, long slips) {
    if (last == null || last.rows >= rowsPerCell) {
      if (cells.size() == MAX_CELLS) {
        merge();
      }
      last = new Cell(point.time());
      cells.add(last);
    }
    last.end = point.time();
    last.rows++;
    if (point.locked() && last.lockedRows++ == 0) {
      last.locked = point;
      last.slips = slips;
    }
    if (point.present()) {
      last.presentRows++;
      last.frequencySum += point.frequency();
      last.errorSum += point.error();
      last.cn0Sum += point.cn0();
      last.lowest = Math.min(last.lowest, point.frequency());
      last.highest = Math.max(last.highest, point.frequency());
    }
  }

  List<Cell> cells() {
    return cells;
  }

  private void merge() {
    for (int i = 0; i < MAX_CELLS / 2; i++) {
      cells.get(2 * i).absorb(cells.get(2 * i + 1));
      cells.set(i, cells.get(2 * i));
    }
    cells.subList(MAX_CELLS / 2, MAX_CELLS).clear();
    rowsPerCell *= 2;
  }
}
