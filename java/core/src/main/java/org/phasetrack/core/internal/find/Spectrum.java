package org.phasetrack.core.internal.find;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * A Fourier transform that can be done in short steps, so that a long one never stalls a stream.
 *
 * <p>A long transform is laid out as a matrix: transforms down the columns, a twiddle, transforms
 * along the rows.
 */
public final class Spectrum {
  /** The bins in a cell. Bands are scanned a cell at a time, which is a quarter of the work. */
  static final int CELL = 4;

  /** Columns taken together: one cache line of each row. */
  private static final int STRIP = 8;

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

  /** Takes a power of two. */
  public Spectrum(int size) {
    this.size = size;
    rows = size <= Fourier.LONGEST_PIECE ? 1 : 1 << (Integer.numberOfTrailingZeros(size) / 2);
    columns = size / rows;
    data = new float[2 * size];
    cells = new float[size / CELL];
    alongRow = new Fourier(columns);
    downColumn = new Fourier(rows);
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
      for (int c = 0; c < STRIP; c++) {
        strip[2 * (c * rows + row)] = data[2 * (row * columns + first + c)];
        strip[2 * (c * rows + row) + 1] = data[2 * (row * columns + first + c) + 1];
      }
    }
    for (int c = 0; c < STRIP; c++) {
      downColumn.forward(strip, 2 * c * rows);
      twiddle(2 * c * rows, -Turns.RADIANS * (first + c) / size);
    }
    for (int row = 0; row < rows; row++) {
      for (int c = 0; c < STRIP; c++) {
        data[2 * (row * columns + first + c)] = strip[2 * (c * rows + row)];
        data[2 * (row * columns + first + c) + 1] = strip[2 * (c * rows + row) + 1];
      }
    }
  }

  private void twiddle(int at, double angle) {
    double stepRe = Math.cos(angle);
    double stepIm = Math.sin(angle);
    double re = 1;
    double im = 0;
    for (int i = at; i < at + 2 * rows; i += 2) {
      float x = strip[i];
      strip[i] = x * (float) re - strip[i + 1] * (float) im;
      strip[i + 1] = x * (float) im + strip[i + 1] * (float) re;
      double next = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = next;
    }
  }

  private void transformRows(int first) {
    for (int row = first; row < first + CELL; row++) {
      alongRow.forward(data, 2 * row * columns);
    }
    for (int column = 0; column < columns; column++) {
      cells[(column * rows + first) / CELL] = sumBins(2 * (first * columns + column), 2 * columns);
    }
  }

  private float sumBins(int at, int stride) {
    float sum = 0;
    for (int bin = 0; bin < CELL; bin++) {
      int i = at + bin * stride;
      sum += data[i] * data[i] + data[i + 1] * data[i + 1];
    }
    return sum;
  }
}
