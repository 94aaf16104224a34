package org.phasetrack.core.internal.find;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;

/**
 * A Fourier transform that can be done in short steps, so that a long one never stalls a stream.
 *
 * <p>A long transform is laid out as a matrix: transforms down the columns, a twiddle, transforms
 * along the rows.
 */
public final class Spectrum {
  /** The bins in a cell. Bands are scanned a cell at a time, which is a quarter of the work. */
  static final int CELL = 4;

  /** A transform of so many points takes under a millisecond, and is done in one step. */
  private static final int LONGEST_STEP = 1 << 16;

  /** Columns taken together: two cache lines of each row. */
  private static final int STRIP = 16;

  /** I and Q interleaved: samples before the steps, bins in an order of its own after them. */
  private final float[] data;

  /** The energy in each cell, after the steps. */
  private final float[] cells;

  private final int size;
  private final int rows;
  private final int columns;
  private final Fourier alongRow;
  private final Fourier downColumn;
  private final float[] strip;
  private final Planar batch = new Planar(Planar.BATCH);
  private final Planar turned = new Planar(Planar.BATCH);
  private final float[] turns = new float[Planar.BATCH + Kernels.PAD];
  private final Polynomial ramp = new Polynomial();

  /** Takes a power of two. */
  public Spectrum(int size) {
    this.size = size;
    rows = size <= LONGEST_STEP ? 1 : 1 << (Integer.numberOfTrailingZeros(size) / 2);
    columns = size / rows;
    data = new float[2 * size];
    cells = new float[size / CELL];
    alongRow = new Fourier(columns);
    downColumn = new Fourier(rows, STRIP);
    strip = new float[2 * STRIP * rows];
  }

  public int steps() {
    return rows == 1 ? 1 : columns / STRIP + rows / CELL;
  }

  public void step(int step) {
    if (rows == 1) {
      alongRow.forward(data, 0);
      for (int cell = 0; cell < cells.length; cell++) {
        cells[cell] = sumBins(2 * CELL * cell, 2);
      }
    } else if (step < columns / STRIP) {
      transformColumns(step * STRIP);
    } else {
      transformRows((step - columns / STRIP) * CELL);
    }
  }

  /** Takes {@code count} samples, to be those from {@code at}. */
  void load(Planar samples, int count, int at) {
    samples.join(count, data, at);
  }

  int cells() {
    return cells.length;
  }

  /** Returns the energy in a cell, after the steps. Cells wrap round, as bins do. */
  float energy(int cell) {
    return cells[cell & (cells.length - 1)];
  }

  float re(int bin) {
    return data[locate(bin)];
  }

  float im(int bin) {
    return data[locate(bin) + 1];
  }

  /** Sets some samples to zero. */
  void pad(int from, int to) {
    Arrays.fill(data, 2 * from, 2 * to, 0);
  }

  /** Where in {@link #data} a bin's real part lies. Bins wrap round. */
  private int locate(int bin) {
    int k = bin & (size - 1);
    return 2 * (k % rows * columns + k / rows);
  }

  private void transformColumns(int first) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(data, 2 * (row * columns + first), strip, 2 * row * STRIP, 2 * STRIP);
    }
    downColumn.forward(strip, 0);
    for (int row = 0; row < rows; row++) {
      System.arraycopy(strip, 2 * row * STRIP, data, 2 * (row * columns + first), 2 * STRIP);
    }
  }

  /** Turns each sample of a row back by its column times the row, over the size. */
  private void twiddle(int row) {
    double step = (double) row / size;
    for (int from = 0; from < columns; from += Planar.BATCH) {
      int count = Math.min(Planar.BATCH, columns - from);
      ramp.set(from * step, step, 0, 0, 0).writeFractions(0, count, turns, 0);
      batch.split(data, row * columns + from, count);
      batch.rotate(0, turns, 0, count, 1, Float.MAX_VALUE, turned);
      turned.join(count, data, row * columns + from);
    }
  }

  private void transformRows(int first) {
    for (int row = first; row < first + CELL; row++) {
      twiddle(row);
      alongRow.forward(data, 2 * row * columns);
    }
    for (int column = 0; column < columns; column++) {
      cells[(column * rows + first) / CELL] = sumBins(2 * (first * columns + column), 2 * columns);
    }
  }

  private float sumBins(int at, int stride) {
    return power(at) + power(at + stride) + (power(at + 2 * stride) + power(at + 3 * stride));
  }

  private float power(int at) {
    return data[at] * data[at] + data[at + 1] * data[at + 1];
  }
}
