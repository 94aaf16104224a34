package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.phasetrack.core.internal.find.Trace;
import org.phasetrack.core.internal.kernel.Turns;

/** A line in spectra of one length about a course: the best path, and the peaks along it. */
final class RidgeView {
  /** The spectra either side over which a line's strength is averaged: many fades' worth. */
  private static final int STRENGTH_REACH = 16;

  /** Above about this contrast, a peak's error comes more from fading than from noise. */
  private static final double NOISY = 10;

  /** No peak weighs more than so many typical ones. A fading line's does once in 20. */
  private static final double HEAVIEST = 3;

  /** The variance of a Hann window's peak, in bins squared, times its contrast. */
  private static final double PEAK_VARIANCE = 0.24;

  /** Two views are compared in so many parts of the line's life. */
  private static final int PARTS = 24;

  /**
   * A part is lost below this share of its power. Morse keeps about half of its own in long
   * windows, and the carrier of deep FM at most a sixth.
   */
  private static final double LOST = 0.22;

  /**
   * A line fades if the log of its power typically changes by this from a window to the next that
   * does not overlap it. Rayleigh fading gives 1.1.
   */
  private static final double FADES = 0.4;

  /** Noise adds this change, over the root of the contrast. */
  private static final double NOISE_CHANGE = 1.6;

  /** Windows that overlap by half share a sixth of their noise, and most of a fade. */
  private static final double NOISE_ALIKE = 4.0 / 3;

  private static final double FADING_ALIKE = 2;

  /**
   * A course that is half a bin off, which is a quarter turn a step, keeps this share of a peak.
   */
  private static final double CENTRED = 0.72;

  private final RidgeSpectra spectra;
  private final RidgePath path;
  private final Course removed;
  private final List<Trace.Point> peaks = new ArrayList<>();

  /**
   * Looks at a line.
   *
   * @param samples of the strip, less a course
   * @param known where the line is known to lie near that
   */
  RidgeView(Clearing clearing, Baseband samples, Course removed, Interval known) {
    this.removed = removed;
    spectra = new RidgeSpectra(samples, clearing::gain);
    path =
        new RidgePath(
            spectra,
            known.widened(window() / 4),
            (i, cell) -> clearing.isTaken(peakAt(i, cell), window()));
    for (RidgePath.Run run : path.runs()) {
      for (int i = run.first(); i < run.end(); i++) {
        peaks.add(peakAt(i, path.cell(i)));
      }
    }
  }

  double window() {
    return spectra.window();
  }

  /** The spectra in which the line is on. */
  int length() {
    return path.length();
  }

  /** The time for which it is on. */
  double duration() {
    return length() * window() / 2;
  }

  double evidence() {
    return path.evidence();
  }

  double score() {
    return path.score();
  }

  /** Its mean power over the noise in its cell. */
  double contrast() {
    return Arrays.stream(contrasts()).average().orElse(0);
  }

  /** Returns whether it misses most of the power that a shorter view shows clearly at some time. */
  boolean losesPartOf(RidgeView shorter) {
    List<Trace.Point> theirs = shorter.peaks();
    Interval life = new Interval(theirs.get(0).time(), theirs.get(theirs.size() - 1).time());
    int parts = (int) Math.max(1, Math.min(PARTS, life.length() / window()));
    double[] own = energies(peaks(), life, parts);
    double[] clear =
        energies(
            theirs.stream().filter(peak -> shorter.contrastOf(peak) > NOISY).toList(), life, parts);
    double usual = Arrays.stream(clear).sum() / parts;
    for (int i = 0; i < parts; i++) {
      if (clear[i] > usual / 2 && own[i] < LOST * clear[i]) {
        return shorter.contrast() > NOISY;
      }
    }
    return false;
  }

  /** Returns the time for which it is on, more than a window from where a shorter view is. */
  double gainOver(RidgeView shorter) {
    List<Interval> theirs = shorter.runs();
    double gain = 0;
    int next = 0;
    for (Trace.Point peak : peaks()) {
      while (next < theirs.size() && theirs.get(next).end() + window() < peak.time()) {
        next++;
      }
      gain +=
          next < theirs.size() && theirs.get(next).start() - window() < peak.time()
              ? 0
              : peak.span();
    }
    return gain;
  }

  /** The times for which it is on, from the middle of one spectrum to that of another. */
  List<Interval> runs() {
    return path.runs().stream()
        .map(run -> new Interval(spectra.time(run.first()), spectra.time(run.end() - 1)))
        .toList();
  }

  List<Trace.Point> peaks() {
    return peaks;
  }

  /** Returns whether its power comes and goes more than noise explains. */
  boolean fades() {
    double[] changes = new double[Math.max(0, peaks.size() - 2)];
    Arrays.setAll(
        changes, i -> Math.abs(Math.log(peaks.get(i + 2).power() / peaks.get(i).power())));
    Arrays.sort(changes);
    return changes.length > 0
        && changes[changes.length / 2] > Math.hypot(FADES, NOISE_CHANGE / Math.sqrt(contrast()));
  }

  /** Returns a smoother of the peaks' frequencies. */
  TwoWaySmoother smoother() {
    double[] weights = weights(contrasts());
    // A window that is cut short has wider bins.
    weights[0] *= Math.pow(spectra.share(path.runs().get(0).first()), 2);
    weights[length() - 1] *=
        Math.pow(spectra.share(path.runs().get(path.runs().size() - 1).end() - 1), 2);
    return new TwoWaySmoother(
        peaks.stream().mapToDouble(Trace.Point::time).toArray(),
        peaks.stream().mapToDouble(Trace.Point::frequency).toArray(),
        weights,
        PEAK_VARIANCE / (contrast() + NOISY) / window() / window(),
        fades() ? FADING_ALIKE : 1,
        0);
  }

  /**
   * Returns a smoother of the phase about the course. Its slope is several times surer than the
   * peaks, if the line is steady and the course is near enough to count its turns by.
   */
  Optional<TwoWaySmoother> phaseSmoother() {
    int first = path.runs().get(0).first();
    int count = path.runs().get(path.runs().size() - 1).end() - first;
    double[] times = new double[count];
    double[] phases = new double[count];
    double[] contrasts = new double[count];
    double expected = spectra.phase(first);
    for (int i = 0; i < count; i++) {
      times[i] = spectra.time(first + i);
      contrasts[i] = Math.max(spectra.contrast(first + i, 0), 0.1);
      phases[i] = expected + Turns.wrap(spectra.phase(first + i) - expected);
      // A weak reading moves the count little, so that one bad phase cannot add a turn.
      expected += (phases[i] - expected) * contrasts[i] / (contrasts[i] + 1);
    }
    double variance = 0.5 / Turns.RADIANS / Turns.RADIANS / (contrast() + NOISY);
    // A course that is too far off to count by leaves less power in the middle cell.
    boolean near = Arrays.stream(contrasts).average().orElseThrow() > CENTRED * contrast();
    return near
        ? Optional.of(
            new TwoWaySmoother(times, phases, weights(contrasts), variance, NOISE_ALIKE, 1))
        : Optional.empty();
  }

  private Trace.Point peakAt(int spectrum, int near) {
    int cell = spectra.peakNear(spectrum, near);
    double time = spectra.time(spectrum);
    return new Trace.Point(
        time,
        removed.frequency(time) + spectra.interpolate(spectrum, cell) * spectra.cell(),
        (float) window() / 2,
        Math.max(spectra.contrast(spectrum, cell) - 1, 0.1) * spectra.noise(spectrum),
        spectra.density(spectrum));
  }

  private double contrastOf(Trace.Point peak) {
    return peak.power() / peak.density() * window() / RidgeSpectra.NOISE_BINS;
  }

  private double[] contrasts() {
    return peaks.stream().mapToDouble(this::contrastOf).toArray();
  }

  private static double[] energies(List<Trace.Point> peaks, Interval life, int parts) {
    double[] energies = new double[parts];
    for (Trace.Point peak : peaks) {
      int part = (int) ((peak.time() - life.start()) / life.length() * parts);
      energies[Math.max(0, Math.min(parts - 1, part))] += peak.power() * peak.span();
    }
    return energies;
  }

  /** A peak's variance is the noise's, plus that of fading in proportion to the usual power. */
  private static double[] weights(double[] contrasts) {
    double[] weights = new double[contrasts.length];
    for (int i = 0; i < weights.length; i++) {
      int from = Math.max(0, i - STRENGTH_REACH);
      int to = Math.min(weights.length, i + STRENGTH_REACH + 1);
      double usual = 0;
      for (int j = from; j < to; j++) {
        usual += contrasts[j] / (to - from);
      }
      weights[i] = Math.min(contrasts[i], HEAVIEST * usual) / (usual + NOISY);
    }
    return weights;
  }
}
