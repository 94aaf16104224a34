package org.phasetrack.core;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * A Fourier transform that can be done in short steps, so that a long one never stalls a stream.
 *
 * <p>A long transform is laid out as a matrix: transforms down the columns, a twiddle, transforms
 * along the rows.
 */
final class Spectrum {
  /** Bins to a cell of {@link #cells}. */
  static final int CELL = 4;

  private static final int LONGEST_PIECE = 2048;

  /** Columns taken together: one cache line of each row. */
  private static final int STRIP = 8;

  /** I and Q interleaved: samples before the steps, bins in an order of its own after them. */
  final float[] data;

  /** The energy in each cell, after the steps. */
  final float[] cells;

  private final int size;
  private final int rows;
  private final int columns;
  private final FloatFFT_1D alongRow;
  private final FloatFFT_1D downColumn;
  private final float[] strip;

  /** Takes a power of two. */
  Spectrum(int size) {
    this.size = size;
    rows = size <= LONGEST_PIECE ? 1 : 1 << (Integer.numberOfTrailingZeros(size) / 2);
    columns = size / rows;
    data = new float[2 * size];
    cells = new float[size / CELL];
    alongRow = Fourier.plan(columns);
    downColumn = Fourier.plan(rows);
    strip = new float[2 * STRIP * rows];
  }

  int steps() {
    return rows == 1 ? 1 : columns / STRIP + rows / CELL;
  }

  void step(int step) {
    if (rows == 1) {
      alongRow.complexForward(data);
      for (int cell = 0; cell < cells.length; cell++) {
        cells[cell] = energy(2 * CELL * cell, 2);
      }
    } else if (step < columns / STRIP) {
      transformColumns(step * STRIP);
    } else {
      transformRows((step - columns / STRIP) * CELL);
    }
  }

  /** Sets some samples to zero. */
  void pad(int from, int to) {
    Arrays.fill(data, 2 * from, 2 * to, 0);
  }

  /** Where in {@link #data} a bin's real part lies. Bins wrap round. */
  int locate(int bin) {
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
      downColumn.complexForward(strip, 2 * c * rows);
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
      alongRow.complexForward(data, 2 * row * columns);
    }
    for (int column = 0; column < columns; column++) {
      cells[(column * rows + first) / CELL] = energy(2 * (first * columns + column), 2 * columns);
    }
  }

  private float energy(int at, int stride) {
    float sum = 0;
    for (int bin = 0; bin < CELL; bin++) {
      int i = at + bin * stride;
      sum += data[i] * data[i] + data[i + 1] * data[i + 1];
    }
    return sum;
  }
}
