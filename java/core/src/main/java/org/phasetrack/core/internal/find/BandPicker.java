package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Turns;

/**
 * Picks the strongest narrow band that stands above the spectrum on both sides of it. Comparing
 * with the louder side keeps a step in the noise floor from passing for a signal.
 */
final class BandPicker {
  /** A band is 16 bins, which hold a sweep across 12 wherever it starts within a cell. */
  static final int BAND_CELLS = 4;

  private int middle;
  private double side;
  private double quietSide;
  private double total;
  private final Spectrum spectrum;
  private final int sideCells;
  private final double contrast;
  private final double maxBin;

  /** A band with enough contrast has this share of its slice or more, less 0.1% for rounding. */
  private final double leastShare;

  private float strongest;
  private int centerCell;
  private double nearBin;
  private double nearBins = Double.POSITIVE_INFINITY;

  BandPicker(Spectrum spectrum, int sliceBins, double contrast, double maxBin) {
    this.spectrum = spectrum;
    this.sideCells = (sliceBins / Spectrum.CELL - BAND_CELLS) / 2;
    this.contrast = contrast;
    this.maxBin = maxBin;
    leastShare = 0.999 * contrast * BAND_CELLS / (contrast * BAND_CELLS + 2 * sideCells);
  }

  /** Sets the middle of the range, in bins. */
  void setCenter(double bin) {
    centerCell = (int) Math.round(bin / Spectrum.CELL);
  }

  /** Leaves out the bands whose middles are further than so many bins from one. */
  void keepNear(double bin, double bins) {
    nearBin = bin;
    nearBins = bins;
  }

  void clear() {
    strongest = 0;
  }

  void beginSpectrum() {
    total = 0;
  }

  /** The best band's middle bin. */
  int middle() {
    return middle;
  }

  /** The mean energy of a bin on the best band's louder side. */
  double side() {
    return side;
  }

  /** The same on its quieter side. */
  double quietSide() {
    return quietSide;
  }

  /** The energy in all the cells scanned since {@link #beginSpectrum}. */
  double total() {
    return total;
  }

  boolean found() {
    return strongest > 0;
  }

  /** Tries the bands that start at these cells, and returns whether one is the best so far. */
  boolean scan(int from, int to) {
    boolean better = false;
    float sum = 0;
    double slice = 0;
    for (int cell = from - sideCells; cell < from + BAND_CELLS + sideCells; cell++) {
      slice += spectrum.energy(cell);
    }
    for (int cell = from; cell < to; cell++) {
      sum += spectrum.energy(cell);
      float inner = spectrum.energy(cell + 1) + spectrum.energy(cell + 2);
      float outer = spectrum.energy(cell) + spectrum.energy(cell + 3);
      // Noise seldom passes the first test, so the processor foresees its branch.
      if (inner + outer >= leastShare * slice && inner + outer > strongest && inner >= outer) {
        better |= consider(cell, inner + outer);
      }
      slice +=
          (double) spectrum.energy(cell + BAND_CELLS + sideCells)
              - spectrum.energy(cell - sideCells);
    }
    total += sum;
    return better;
  }

  private boolean consider(int cell, float energy) {
    int mask = spectrum.cells() - 1;
    int signed = ((cell + BAND_CELLS / 2 + spectrum.cells() / 2) & mask) - spectrum.cells() / 2;
    int fromCenter = ((signed - centerCell + spectrum.cells() / 2) & mask) - spectrum.cells() / 2;
    float below = 0;
    float above = 0;
    for (int k = 0; k < sideCells; k++) {
      below += spectrum.energy(cell - 1 - k);
      above += spectrum.energy(cell + BAND_CELLS + k);
    }
    double louder = (below > above ? below : above) / (double) sideCells;
    if (energy < contrast * BAND_CELLS * louder
        || (Math.abs(fromCenter) - 1) * Spectrum.CELL > maxBin
        || Math.abs(Turns.wrap(signed * Spectrum.CELL - nearBin, spectrum.cells() * Spectrum.CELL))
            > nearBins) {
      return false;
    }
    strongest = energy;
    middle = signed * Spectrum.CELL;
    side = louder / Spectrum.CELL;
    quietSide = Math.min(below, above) / (double) (sideCells * Spectrum.CELL);
    return true;
  }
}
