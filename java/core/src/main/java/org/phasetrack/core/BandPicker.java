package org.phasetrack.core;

/**
 * Picks the strongest narrow band that stands above the spectrum on both sides of it. Comparing
 * with the louder side keeps the edge of coloured noise from passing for a signal.
 */
final class BandPicker {
  static final int BAND_CELLS = 4;

  /** The band's middle bin, and the mean energy of a bin on its louder side. */
  int middle;

  double side;

  /** The energy in all the cells scanned since {@link #beginSpectrum}. */
  double total;

  private final float[] cells;
  private final int sideCells;
  private final double contrast;
  private final double reachBins;
  private float strongest;

  BandPicker(float[] cells, int sliceBins, double contrast, double reachBins) {
    this.cells = cells;
    this.sideCells = (sliceBins / Spectrum.CELL - BAND_CELLS) / 2;
    this.contrast = contrast;
    this.reachBins = reachBins;
  }

  void clear() {
    strongest = 0;
  }

  void beginSpectrum() {
    total = 0;
  }

  boolean found() {
    return strongest > 0;
  }

  /** Tries the bands that start at these cells, and returns whether one is the best so far. */
  boolean scan(int from, int to) {
    int mask = cells.length - 1;
    boolean better = false;
    float sum = 0;
    for (int cell = from; cell < to; cell++) {
      sum += cells[cell];
      float inner = cells[(cell + 1) & mask] + cells[(cell + 2) & mask];
      float outer = cells[cell] + cells[(cell + 3) & mask];
      if (inner + outer > strongest && inner >= outer) {
        better |= consider(cell, inner + outer);
      }
    }
    total += sum;
    return better;
  }

  private boolean consider(int cell, float energy) {
    int mask = cells.length - 1;
    int signed = ((cell + BAND_CELLS / 2 + cells.length / 2) & mask) - cells.length / 2;
    float below = 0;
    float above = 0;
    for (int k = 0; k < sideCells; k++) {
      below += cells[(cell - 1 - k) & mask];
      above += cells[(cell + BAND_CELLS + k) & mask];
    }
    double louder = (below > above ? below : above) / (double) sideCells;
    if (energy < contrast * BAND_CELLS * louder
        || (Math.abs(signed) - 1) * Spectrum.CELL > reachBins) {
      return false;
    }
    strongest = energy;
    middle = signed * Spectrum.CELL;
    side = louder / Spectrum.CELL;
    return true;
  }
}
