package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.PhaseState;

/**
 * Follows a locked carrier's amplitude and the noise around it, from samples z that have been
 * turned back by the prediction and divided by the amplitude so far.
 *
 * <p>Powers are relative to the carrier's. They are judged once a cell: an eighth of a timescale,
 * and never so few samples that their scatter means nothing.
 */
final class LevelMeter {
  /** A mean of this significance is trusted by itself. */
  private static final double CERTAIN = 25;

  private static final int LEAST_CELL = 16;

  /** In units of {@link #density}: the samples that fix the amplitude to 5%. */
  private static final double AMPLITUDE_MEMORY = 200;

  private static final double OVERSAMPLING_MEMORY_CELLS = 48;

  /** A measured oversampling within this factor of the known one is put down to chance. */
  private static final double OVERSAMPLING_DOUBT = 1.5;

  /** The mean of the lesser of two squared unit normal deviates. */
  private static final double MEAN_LESSER = 0.363;

  /** 0 while unknown. */
  private double amplitude;

  private double noise = 1;

  /** The mean square of the prediction's slow error, in rad^2. */
  private double lagSquared;

  /** The carrier's power before the last cell, if that was more: it may have ended in a dropout. */
  private double formerPower = 1;

  private final double timescale;
  private final double knownOversampling;
  private final Sums cell = new Sums();
  private double measuredOversampling;
  private double oversampling;
  private double averaged;
  private double lastScatter;
  private double lastInPhase;
  private double lastQuadrature;
  private boolean follows;
  private double lag;

  LevelMeter(double timescale, double oversampling) {
    this.timescale = timescale;
    this.knownOversampling = oversampling;
    setOversampling(oversampling);
  }

  /** Starts from a measurement that was worth this many samples. */
  void start(double newAmplitude, double newNoise, double density, double samples) {
    amplitude = newAmplitude;
    noise = newNoise;
    setOversampling(density / newNoise);
    lag = 0;
    lagSquared = 0;
    restart(samples);
  }

  TrackState state(PhaseState phase) {
    return new TrackState(phase, amplitude, noise, noise * measuredOversampling, averaged);
  }

  /** Gives a carrier of unknown level a scale, until {@link #resume} measures it. */
  void guessAmplitude(double guess) {
    amplitude = guess;
  }

  double amplitude() {
    return amplitude;
  }

  double noise() {
    return noise;
  }

  double lagSquared() {
    return lagSquared;
  }

  /**
   * Returns whether some samples scatter more than noise alone would: by over three times the
   * noise, which a chunk of 8 passes once in 10000, and most of the carrier's power on top.
   */
  boolean isMoreThanNoise(Sums samples) {
    return samples.scatter() > 3 * noise + 0.6 * formerPower;
  }

  /** Carries on after a dropout or a fade, from the samples that showed the carrier again. */
  void resume(Sums evidence, Sums latest) {
    // The evidence may begin before the carrier came back, and so understate it.
    boolean certain = latest.significance(oversampling) > CERTAIN / 2;
    double found = Math.sqrt((certain ? latest : evidence).coherentPower());
    double scale = !certain && found < 1 && latest.coherentPower() > 0.5 ? 1 : found;
    double scatter = Math.min(evidence.scatter(), 2 * latest.scatter());
    noise = scatter;
    rescale(scale);
    restart(evidence.count());
  }

  /** How many samples of the noise make one independent sample. */
  double oversampling() {
    return oversampling;
  }

  /** The noise power there would be if it were everywhere as dense as at the carrier. */
  double density() {
    return noise * oversampling;
  }

  void add(Sums chunk) {
    cell.add(chunk);
    double least = LEAST_CELL * oversampling;
    Sums latest = chunk.count() >= least ? chunk : cell;
    if (latest.count() >= least && latest.power() > 3 * (1 + noise)) {
      followRise(latest);
    } else if (cell.count() >= least && 8 * cell.count() >= timescale) {
      endCell();
    }
  }

  /** Takes samples that tell of the level and the noise, but not of the lag or the oversampling. */
  void addSteady(Sums samples) {
    averaged += samples.count();
    noise += (samples.scatter() - noise) * weight(samples.count(), noiseMemory());
    rescale(samples.inPhase());
    restart(averaged);
  }

  /** A detector with too much gain is unstable, so a rise cannot wait for an average. */
  private void followRise(Sums latest) {
    if (latest.significance(oversampling) > CERTAIN && latest.coherentPower() > 2) {
      noise = latest.scatter();
      rescale(Math.sqrt(latest.coherentPower()));
    } else {
      amplitude *= Math.sqrt(latest.power() / (1 + noise));
    }
    restart(latest.count());
  }

  private void endCell() {
    double count = cell.count();
    double scatter = cell.scatter();
    double inPhase = cell.inPhase();
    double quadrature = cell.quadrature();
    if (follows) {
      double di = inPhase - lastInPhase;
      double dq = quadrature - lastQuadrature;
      // Fading moves only the one, and the track's own error only the other.
      double seen = count * Math.min(di * di, dq * dq) / (MEAN_LESSER * noise);
      double clipped = Math.min(seen, 10 * measuredOversampling);
      setOversampling(
          measuredOversampling + (clipped - measuredOversampling) / OVERSAMPLING_MEMORY_CELLS);
    }
    averaged =
        scatter < noise / 4 && cell.significance(oversampling) > CERTAIN ? count : averaged + count;
    // One odd cell, such as that in which the carrier stops, is not taken for noise.
    double believed = Math.min(scatter, 4 * Math.max(noise, lastScatter));
    noise += (believed - noise) * weight(count, noiseMemory());
    lag += (quadrature - lag) * Math.min(1, count / timescale);
    lagSquared += (lag * lag - lagSquared) * Math.min(0.5, count / (2 * timescale));
    double found = noise < 0.1 ? Math.sqrt(cell.coherentPower()) : inPhase;
    double scale = Math.max(0.25, 1 + (found - 1) * weight(count, AMPLITUDE_MEMORY * density()));
    rescale(scale);
    lastScatter = scatter / (scale * scale);
    lastInPhase = inPhase / scale;
    lastQuadrature = quadrature / scale;
    formerPower = scale < 1 ? 1 / (scale * scale) : 1;
    follows = true;
    cell.clear();
  }

  private double noiseMemory() {
    return Math.max(2 * timescale, 128 * oversampling);
  }

  private double weight(double count, double memory) {
    return count / Math.max(count, Math.min(averaged, memory));
  }

  private void rescale(double scale) {
    amplitude *= scale;
    noise /= scale * scale;
  }

  private void restart(double samples) {
    averaged = samples;
    lastScatter = noise;
    formerPower = 1;
    follows = false;
    cell.clear();
  }

  private void setOversampling(double measured) {
    double most = Math.max(knownOversampling, timescale / LEAST_CELL) * OVERSAMPLING_DOUBT;
    measuredOversampling = Math.max(knownOversampling / 2, Math.min(most, measured));
    oversampling = Math.max(knownOversampling, measuredOversampling / OVERSAMPLING_DOUBT);
  }
}
