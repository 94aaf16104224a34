package org.phasetrack.core.internal.follow;

/** Measures a carrier's amplitude for its {@link Replica}, and tells whether it is being keyed. */
final class AmplitudeMeter {
  /** Noise moves a block's amplitude by so many deviations once in 16000 blocks. */
  private static final double BELIED = 4;

  /** The blocks over which keying is remembered: four paces of the shortest. It is a choice. */
  private static final double MEMORY = 128;

  /** If this share of the blocks is off the mean, that is keying or fading, and not noise. */
  private static final double UNSTEADY = 0.02;

  /**
   * Keying too fast for the blocks still moves their samples along the carrier, where noise and a
   * neighbour move them as much across it. Chance gives this ratio once in 100 after four blocks.
   */
  private static final double ALONG = 4;

  /** I and Q of the latest block. */
  private double blockRe;

  private double blockIm;

  /** The mean squares of the samples less that block, along it and across it. */
  private double along;

  private double across;
  private double samples;
  private double memory = MEMORY;
  private double unsteady;

  /** Takes a reduced sample. */
  void add(double re, double im) {
    double power = blockRe * blockRe + blockIm * blockIm;
    if (power > 0) {
      double inPhase = re * blockRe + im * blockIm - power;
      double quadrature = im * blockRe - re * blockIm;
      samples = Math.min(memory, samples + 1);
      along += (inPhase * inPhase / power - along) / samples;
      across += (quadrature * quadrature / power - across) / samples;
    }
  }

  /**
   * Takes a block of some reduced samples, and returns the carrier's amplitude in it. The mean is
   * far quieter than the block's own, so it stands unless the block belies it.
   */
  double take(Octave octave, double length) {
    blockRe = octave.block()[0];
    blockIm = octave.block()[1];
    memory = MEMORY * length;
    double mean = Math.sqrt(octave.power());
    double own = Math.sqrt(blockRe * blockRe + blockIm * blockIm);
    boolean usual = Math.abs(own - mean) < BELIED * Math.sqrt(octave.noise() / 2);
    unsteady += ((usual ? 0 : 1) - unsteady) / MEMORY;
    return octave.onChance() < 0.5 ? 0 : usual ? mean : own;
  }

  /** Whether the amplitude has lately been changing by more than noise explains. */
  boolean isKeyed() {
    return unsteady > UNSTEADY || along > ALONG * across;
  }
}
