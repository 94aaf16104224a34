package org.phasetrack.core.internal.lock;

/**
 * Follows a locked carrier's amplitude and the noise around it, from samples z that have been
 * turned back by the prediction and divided by the amplitude so far.
 *
 * <p>Powers are relative to the carrier's. They are judged once a cell: an eighth of a timescale,
 * and never so few samples that their scatter means nothing. The scatter is the variance of the
 * samples about their mean. The chances given here are for Gaussian noise and the least cell.
 */
final class LevelMeter {
  /** A mean of this significance is trusted by itself. Noise has it once in e^25 = 7e10 cells. */
  private static final double CERTAIN = 25;

  /** So many independent samples give the scatter to 1 / sqrt(15), or 26%. */
  private static final int LEAST_CELL = 16;

  /**
   * The amplitude is averaged over this many times {@link #density} samples. Their mean has a
   * variance of 1 / (2 * 200), so it is good to 5%. LevelMeterTest checks that.
   */
  private static final double AMPLITUDE_MEMORY = 200;

  /**
   * One cell gives the oversampling with a relative deviation of 1.56. A running average with this
   * memory divides that by sqrt(2 * 48 - 1), which leaves about 16%.
   */
  private static final double OVERSAMPLING_MEMORY_CELLS = 48;

  /**
   * A measured oversampling within this factor of the known one is put down to chance. That is
   * about three of those deviations. LevelMeterTest checks that white noise stays within it.
   */
  private static final double OVERSAMPLING_MARGIN = 1.5;

  /** The mean of the lesser of two squared unit normal deviates: 1 - 2 / pi. */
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

  /** Whether the last cell's values are known, so that the next can be compared with them. */
  private boolean hasLastCell;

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

  TrackState.Level level() {
    return new TrackState.Level(amplitude, noise, noise * measuredOversampling, averaged);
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
   * noise, which a chunk of 8 passes once in 8000, and 0.6 of the carrier's power on top. That
   * share is empirical: ChunkGrowthTest.dropoutIsSeenAtOnceAndMostlyKeepsTheTurnCount fails at 0.
   */
  boolean isMoreThanNoise(Sums samples) {
    return samples.scatter() > 3 * noise + 0.6 * formerPower;
  }

  /** Carries on after a dropout or a fade, from the samples that showed the carrier again. */
  void resume(Sums evidence, Sums latest) {
    // The evidence may begin before the carrier came back, which understates the level and
    // overstates the scatter. So the latest chunk is used if it is significant by itself, as noise
    // is once in e^12.5 = 270000. Failing that, the old level is kept if the chunk has over half
    // the old power. That half, and the 2 below, are choices that no test calibrates.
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
    // Noise alone triples the power in under one cell in 1e7.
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
    // If the carrier's own power has clearly doubled, it is measured afresh. Otherwise the rise may
    // be noise, and only the gain is lowered.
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
    if (hasLastCell) {
      double di = inPhase - lastInPhase;
      double dq = quadrature - lastQuadrature;
      // Noise moves both parts of the mean from cell to cell. Fading moves only the in-phase part,
      // and the track's error only the quadrature part, so the lesser step is taken for the noise.
      double seen = count * Math.min(di * di, dq * dq) / (MEAN_LESSER * noise);
      // Noise passes ten times the mean in 0.3% of cells.
      double clipped = Math.min(seen, 10 * measuredOversampling);
      setOversampling(
          measuredOversampling + (clipped - measuredOversampling) / OVERSAMPLING_MEMORY_CELLS);
    }
    // The average starts again if the scatter falls to a quarter, as chance has it once in 1e5.
    averaged =
        scatter < noise / 4 && cell.significance(oversampling) > CERTAIN ? count : averaged + count;
    // One odd cell, such as that in which the carrier stops, is not taken for noise. Noise itself
    // scatters four times its power once in 1e12 cells.
    double believed = Math.min(scatter, 4 * Math.max(noise, lastScatter));
    noise += (believed - noise) * weight(count, noiseMemory());
    // The lag is averaged over a timescale, as the filter's error is, and its square over two.
    lag += (quadrature - lag) * Math.min(1, count / timescale);
    lagSquared += (lag * lag - lagSquared) * Math.min(0.5, count / (2 * timescale));
    // Noise biases the mean's magnitude, and a phase error its in-phase part. Above 10 dB the first
    // bias is under 0.1 / 16 in power, so the magnitude is used.
    double found = noise < 0.1 ? Math.sqrt(cell.coherentPower()) : inPhase;
    // The floor keeps an empty cell from taking the amplitude to 0. Its value is a choice.
    double scale = Math.max(0.25, 1 + (found - 1) * weight(count, AMPLITUDE_MEMORY * density()));
    rescale(scale);
    lastScatter = scatter / (scale * scale);
    lastInPhase = inPhase / scale;
    lastQuadrature = quadrature / scale;
    formerPower = scale < 1 ? 1 / (scale * scale) : 1;
    hasLastCell = true;
    cell.clear();
  }

  /** A running average of 128 independent samples gives the noise to 1 / sqrt(255), or 0.3 dB. */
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
    hasLastCell = false;
    cell.clear();
  }

  private void setOversampling(double measured) {
    double most = Math.max(knownOversampling, timescale / LEAST_CELL) * OVERSAMPLING_MARGIN;
    measuredOversampling = Math.max(knownOversampling / 2, Math.min(most, measured));
    oversampling = Math.max(knownOversampling, measuredOversampling / OVERSAMPLING_MARGIN);
  }
}
