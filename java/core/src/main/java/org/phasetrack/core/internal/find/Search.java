package org.phasetrack.core.internal.find;

import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Looks for a carrier in windows of about two timescales.
 *
 * <p>A bank of dechirped transforms would cost several times too much. But a sweep within the
 * default {@code max_rate} crosses only a dozen bins, so one transform shows where it is, and
 * {@link SliceFit} does the rest there. A steeper search takes one transform for each group of
 * rates. Long work is spread over the samples after the window, and its result is used at a fixed
 * sample.
 *
 * <p>A carrier's energy is its power times the window's length, over the density of the noise. A
 * significance is minus the log of the chance that noise alone would give as much.
 */
public final class Search {
  /**
   * The significance that a carrier needs, before the log of the number of frequencies and rates
   * tried is added. If those were independent trials, noise would pass in e^-15.5 = 2e-7 of
   * windows. The fit also searches between them, so the true rate is higher. SearchTest holds it
   * under 1e-4, and checks the rate of detection.
   */
  private static final double THRESHOLD = 15.5;

  /**
   * About the least energy that can pass the threshold. In a slice of 64 bins it has a significance
   * of 63 ln(1 + 28 / 64) = 22.9, and the threshold at a timescale of 64 is 22.3.
   */
  public static final double LEAST_ENERGY = 28;

  /**
   * The independent samples in the shortest window. A carrier as strong as the noise has a
   * significance of 31 ln 2 = 21.5 in so many, which is about the threshold.
   */
  private static final int LEAST_SAMPLES = 32;

  /** The bins that are fitted: a band of 16, and 24 on each side that show the noise. */
  private static final int SLICE_BINS = 64;

  /**
   * The most bins that a sweep may cross in a window, for one transform to show it. The default
   * {@code max_rate} is 2 over the timescale squared, a window is up to 2 timescales and a
   * transform up to 3, so the default needs only one: 2 * 2 * 3 = 12.
   */
  private static final double GROUP_BINS = 12;

  /**
   * A search of more bins than this in all is spread over the next eighth of a window. Both are
   * choices that trade the longest call against the time to lock.
   */
  private static final int AT_ONCE = 16384;

  /**
   * The samples loaded in one step. That takes about as long as a step of a long transform, so the
   * work is spread evenly over the calls.
   */
  private static final int LOAD_SAMPLES = 32 * Planar.BATCH;

  /** The cells scanned in one step. It only divides the work into short steps. */
  private static final int SCAN_CELLS = 4096;

  /**
   * The share of its mean amplitude that a carrier must have in the window's first and last thirds.
   * It is empirical. SearchTest fails if it is near 0, by taking a carrier that has only just
   * begun, and AutoAccuracyTest fails at 0.9, by missing weak ones.
   */
  private static final double STEADY = 0.45;

  /**
   * Samples are clipped at this many times a typical magnitude, against impulses. It is empirical:
   * SearchTest.impulseDoesNotHideACarrier fails at 400.
   */
  private static final float CLIP = 4;

  /**
   * Above this energy, what is near the carrier is taken for its own leakage rather than noise. It
   * is empirical: AutoRobustnessTest.shortDropoutKeepsTheTurnCount fails without it.
   */
  private static final double LEAKY_ENERGY = 300;

  private final Polynomial carrier = new Polynomial();
  private double amplitude;
  private double noise;
  private double density;

  /** The density over the whole slice, before any allowance for leakage. */
  private double sliceDensity;

  private final SearchRange range;
  private final int window;
  private final int size;
  private final int bins;
  private final int groupsEachWay;
  private final double groupRate;
  private final int latency;
  private final int loadSteps;
  private final int stepsPerGroup;
  private final int steps;
  private final double threshold;
  private final Planar buffer;
  private final Spectrum spectrum;
  private final BandPicker picker;
  private final SliceFit fit;
  private final HumpTest hump = new HumpTest();
  private final Polynomial chirp = new Polynomial();
  private final float[] turns = new float[Planar.BATCH + Kernels.PAD];
  private final Planar dechirped = new Planar(Planar.BATCH);
  private int filled;
  private int stepsDone;
  private float unit;
  private int bestGroup;
  private double ignored = Double.NaN;

  /**
   * Plans a search.
   *
   * @param densest the greatest {@link #density} worth finding
   */
  public Search(double timescale, int degree, SearchRange range, double densest) {
    this.range = range;
    int least = (int) Math.ceil(LEAST_SAMPLES * range.oversampling());
    size = Fourier.size(Math.max(least, 1.5 * timescale), LEAST_SAMPLES, 1 << 30);
    window = (int) Math.max(least, Math.min(size, 2 * timescale));
    bins = Math.min(size, SLICE_BINS);
    double rate = degree < 2 ? 0 : Math.min(range.maxRate(), 2 * range.maxFrequency() / window);
    double rateOfGroup = GROUP_BINS / window / size;
    groupsEachWay = (int) Math.ceil((rate / rateOfGroup - 1) / 2 - 1e-9);
    int groups = 2 * groupsEachWay + 1;
    groupRate = 2 * rate / groups;
    // The rate may cross its whole range in one window, up to a limit that bounds the cost. That
    // limit and the 1.5 by which groups overlap are empirical: AutoAccuracyTest.type3 fails with 1
    // in place of 8, or 0.5 in place of 1.5.
    double jerk = Math.min(2 * rate, 8 * rateOfGroup) / window;
    fit = new SliceFit(bins, window, size, degree, groups > 1 ? 1.5 * groupRate / 2 : rate, jerk);
    threshold = THRESHOLD + Math.log(2 * range.maxFrequency() * window * groups * fit.hypotheses());
    spectrum = new Spectrum(size);
    double energy = Math.min(LEAKY_ENERGY / 2, Math.max(LEAST_ENERGY, window / densest));
    // A band must show 0.6 of the rise that the weakest wanted carrier would give it. The share is
    // empirical: AutoRobustnessTest.noSlipIsSilentAtTheThreshold fails at 2.4.
    double contrast = 1 + 0.6 * energy * size / window / (BandPicker.BAND_CELLS * Spectrum.CELL);
    picker = new BandPicker(spectrum, bins, contrast, range.maxFrequency() * size);
    loadSteps = (size + LOAD_SAMPLES - 1) / LOAD_SAMPLES;
    int scanSteps = (spectrum.cells() + SCAN_CELLS - 1) / SCAN_CELLS;
    stepsPerGroup = loadSteps + spectrum.steps() + scanSteps;
    steps = groups * stepsPerGroup;
    latency = (long) size * groups > AT_ONCE ? window / 8 : 0;
    buffer = new Planar(window + latency);
  }

  /** Sets the middle of the range, in cycles per sample. */
  public void setCenter(double frequency) {
    picker.setCenter(Turns.wrap(frequency) * size);
  }

  public void clear() {
    filled = 0;
    stepsDone = 0;
    hump.clear();
  }

  /** Has the search keep within a distance of a frequency, in cycles per sample. */
  public void keepNear(double frequency, double distance) {
    picker.keepNear(
        frequency * size, distance * size + BandPicker.BAND_CELLS * Spectrum.CELL / 2.0);
  }

  /** Has a still line at a frequency taken out of each window, unless that is NaN. */
  public void ignore(double frequency) {
    ignored = frequency;
  }

  /** The samples until the window is full and the work on it begins; 0 once it has. */
  public int untilFull() {
    return Math.max(0, window - filled);
  }

  /** Copies out the carrier that was found: its phase in turns, from the next sample. */
  public Polynomial carrier(Polynomial into) {
    return into.set(carrier);
  }

  public double amplitude() {
    return amplitude;
  }

  /** The power of all the noise, over the carrier's. */
  public double noise() {
    return noise;
  }

  /** What {@link #noise} would be if the noise were everywhere as dense as beside the carrier. */
  public double density() {
    return density;
  }

  /** The samples until the next verdict. */
  public int remaining() {
    return window + latency - filled;
  }

  /** Adds at most {@link #remaining} samples, and returns whether a carrier has been found. */
  public boolean add(Planar samples, int from, int count) {
    samples.copy(from, buffer, filled, count);
    filled += count;
    if (filled < window) {
      return false;
    }
    long due = latency == 0 ? steps : (long) steps * (filled - window) / latency;
    for (; stepsDone < due; stepsDone++) {
      step(stepsDone / stepsPerGroup - groupsEachWay, stepsDone % stepsPerGroup);
    }
    if (remaining() > 0) {
      return false;
    }
    boolean seen = picker.found() && measure();
    boolean steady = seen && fit.early() > STEADY && fit.late() > STEADY;
    if (steady) {
      // Behind a span's filter, one side may be quiet only because it is outside the span.
      double side = range.oversampling() > 1 ? picker.side() : picker.quietSide();
      double beside = side / Math.pow(window * fit.amplitude(), 2);
      steady = hump.passes(fit.wander(HumpTest.TERMS), beside, sliceDensity / window);
    } else {
      hump.clear();
    }
    // A signal that has only just begun is tried again soon.
    // What a notch has been through cannot be joined to fresh samples.
    int dropped = seen && fit.late() > fit.early() && Double.isNaN(ignored) ? window / 3 : window;
    filled -= dropped;
    buffer.copy(dropped, buffer, 0, filled);
    stepsDone = 0;
    return steady;
  }

  private void step(int group, int step) {
    if (step == 0) {
      if (group == -groupsEachWay) {
        picker.clear();
        if (!Double.isNaN(ignored)) {
          Notch.apply(buffer, window, ignored);
        }
        unit = typicalMagnitude();
      }
      picker.beginSpectrum();
    }
    if (step < loadSteps) {
      int end = Math.min(size, (step + 1) * LOAD_SAMPLES);
      for (int from = step * LOAD_SAMPLES; from < end; from += Planar.BATCH) {
        load(group, from, Math.min(end, from + Planar.BATCH));
      }
    } else if (step < loadSteps + spectrum.steps()) {
      spectrum.step(step - loadSteps);
    } else {
      int from = (step - loadSteps - spectrum.steps()) * SCAN_CELLS;
      if (picker.scan(from, Math.min(spectrum.cells(), from + SCAN_CELLS))) {
        keepSlice(group);
      }
    }
  }

  /** The second largest of eight samples, unevenly spaced so as not to beat with pulses. */
  private float typicalMagnitude() {
    float first = 0;
    // This floor keeps the reciprocal finite in a float.
    float second = 0x1p-120f;
    for (int k = 0; k < 8; k++) {
      int at = k * window / 8 + k * k % 3;
      float magnitude = Math.abs(buffer.re[at]) + Math.abs(buffer.im[at]);
      second = Math.max(second, Math.min(first, magnitude));
      first = Math.max(first, magnitude);
    }
    return second;
  }

  private void load(int group, int from, int to) {
    int count = Math.max(0, Math.min(to, window) - from);
    if (count > 0) {
      // With one group there is no chirp to take out, and the turns stay 0.
      if (groupsEachWay > 0) {
        chirpOf(group, chirp).shift(from);
        chirp.writeFractions(0, count, turns, 0);
      }
      buffer.rotate(from, turns, 0, count, 1 / unit, CLIP, dechirped);
      spectrum.load(dechirped, count, from);
    }
    spectrum.pad(from + count, to);
  }

  private Polynomial chirpOf(int group, Polynomial p) {
    return p.set(0, 0, group * groupRate / 2, 0, 0).shift(-window / 2.0);
  }

  private void keepSlice(int group) {
    bestGroup = group;
    for (int k = -bins / 2; k < bins / 2; k++) {
      fit.setBin(k, spectrum.re(picker.middle() + k), spectrum.im(picker.middle() + k));
    }
  }

  /** Fits the best band, and returns whether it holds more than noise could. */
  private boolean measure() {
    fit.fit();
    double signal = fit.amplitude() * fit.amplitude();
    double share = Math.min((double) bins / size, 1 / range.oversampling());
    double nearby = Math.max(fit.unexplained() / share, picker.side() / window);
    density = nearby / signal;
    sliceDensity = density;
    double significance = (share * window - 1) * Math.log1p(1 / (density * share));
    if (!(fit.amplitude() > 0 && significance > threshold)) {
      return false;
    }
    amplitude = fit.amplitude() * unit;
    // The noise is the difference of two nearly equal powers, so no SNR above 30 dB is believed.
    // That floor is a choice, and the level meter soon corrects it.
    noise = Math.max(1e-3, picker.total() / size / window / signal - 1);
    if (window / density > LEAKY_ENERGY) {
      density = Math.min(density, noise * range.oversampling());
    }
    chirpOf(bestGroup, carrier).add(fit.phase(chirp));
    carrier.c1 += (double) picker.middle() / size;
    carrier.shift(filled);
    carrier.c1 = Turns.wrap(carrier.c1);
    return true;
  }
}
