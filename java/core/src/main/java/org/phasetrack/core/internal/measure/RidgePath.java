package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The likeliest path through {@link RidgeSpectra}, by the Viterbi algorithm. In each spectrum the
 * line is in one cell, or is off. Of the runs in which it is on, only those are kept that carry on
 * from what is known of the line.
 */
final class RidgePath {
  /**
   * The spectra from {@code first} to before {@code end}.
   *
   * @param score the log likelihood ratio of a weak line to noise alone, less the cost of the path
   */
  record Run(int first, int end, double score) {}

  /** The cells either side that the path may use, so that a peak beside it has neighbours. */
  private static final int REACH = RidgeSpectra.REACH - 4;

  private static final int OFF = 2 * REACH + 1;

  /** The fading line that the score is matched to has this many times the noise in its cell. */
  private static final double MATCHED = 2;

  /** Minus the logs of the chances of a step of 0, 1 and 2 cells: 0.7, 0.12 and 0.03. */
  private static final double[] STEPS = {0.36, 2.12, 3.5};

  /** Minus the log of the chance of switching on in any one cell, or off. A run pays both. */
  private static final double SWITCH = 6;

  /** Beyond this contrast a cell counts only by its log, so that one burst cannot buy a run. */
  private static final double KNEE = 8;

  /** A run belongs to the line if it is typically within so many cells of the course: a bin. */
  private static final double ON_COURSE = 2;

  /** Beyond a gap, its power must also be within this ratio of the nearest run's: 13 dB. */
  private static final double ALIKE = 20;

  /** The spectra for which a line that crosses at a bin in each is within the other's main lobe. */
  private static final int CROSSING = 6;

  /** Noise gives the tail of a run a score above this once in 50. */
  private static final double TAIL = 4;

  private final RidgeSpectra spectra;
  private final int[] states;
  private final List<Run> runs;

  /**
   * Finds the path.
   *
   * @param known where the line is known to lie near the middle
   * @param taken whether a cell of a spectrum is another line's
   */
  RidgePath(RidgeSpectra spectra, Interval known, BiPredicate<Integer, Integer> taken) {
    this.spectra = spectra;
    states = new int[spectra.count()];
    decode();
    leave(taken);
    runs = joined(allRuns(), known);
  }

  /** In order of time. */
  List<Run> runs() {
    return runs;
  }

  /** The spectra in all the runs. */
  int length() {
    return runs.stream().mapToInt(run -> run.end() - run.first()).sum();
  }

  double score() {
    return runs.stream().mapToDouble(Run::score).sum();
  }

  /** The path's cell in a spectrum of a run, from the middle. */
  int cell(int spectrum) {
    return states[spectrum] - REACH;
  }

  /** The score for a line of the strength that it has. It compares windows of different lengths. */
  double evidence() {
    double sum = 0;
    double cost = 0;
    for (Run run : runs) {
      for (int i = run.first(); i < run.end(); i++) {
        sum += spectra.contrast(i, cell(i));
        cost += i == run.first() ? SWITCH : STEPS[Math.abs(states[i] - states[i - 1])];
      }
    }
    return runs.isEmpty() ? 0 : sum - length() * (1 + Math.log(Math.max(1, sum / length()))) - cost;
  }

  private double worth(int spectrum, int state) {
    double contrast = spectra.contrast(spectrum, state - REACH);
    double counted = contrast < KNEE ? contrast : KNEE * (1 + Math.log(contrast / KNEE) / 4);
    return counted * MATCHED / (1 + MATCHED) - Math.log(1 + MATCHED);
  }

  private void decode() {
    byte[] parents = new byte[states.length * (OFF + 1)];
    double[] scores = new double[OFF + 1];
    double[] next = new double[OFF + 1];
    // A line that is on at the start of the samples pays only for its place there.
    Arrays.fill(scores, 0, OFF, -Math.log(OFF));
    for (int spectrum = 0; spectrum < states.length; spectrum++) {
      int row = spectrum * (OFF + 1);
      next[OFF] = scores[OFF];
      parents[row + OFF] = OFF;
      for (int state = 0; state < OFF; state++) {
        if (scores[state] - SWITCH > next[OFF]) {
          next[OFF] = scores[state] - SWITCH;
          parents[row + OFF] = (byte) state;
        }
        int parent = OFF;
        double most = scores[OFF] - SWITCH;
        for (int from = Math.max(0, state - 2); from < Math.min(OFF, state + 3); from++) {
          double through = scores[from] - STEPS[Math.abs(from - state)];
          if (through > most) {
            most = through;
            parent = from;
          }
        }
        next[state] = most + worth(spectrum, state);
        parents[row + state] = (byte) parent;
      }
      System.arraycopy(next, 0, scores, 0, next.length);
    }
    int state = OFF;
    for (int i = 0; i < OFF; i++) {
      state = scores[i] > scores[state] ? i : state;
    }
    for (int spectrum = states.length - 1; spectrum >= 0; spectrum--) {
      states[spectrum] = state;
      state = parents[spectrum * (OFF + 1) + state];
    }
  }

  /** Turns the line off where the path rides on another for longer than a crossing takes. */
  private void leave(BiPredicate<Integer, Integer> taken) {
    IntPredicate rides =
        i -> i >= 0 && i < states.length && states[i] != OFF && taken.test(i, cell(i));
    for (int probe = 0; probe < states.length; probe += CROSSING) {
      if (rides.test(probe)) {
        int first = probe;
        while (rides.test(first - 1)) {
          first--;
        }
        while (rides.test(probe + 1)) {
          probe++;
        }
        if (probe - first >= CROSSING) {
          Arrays.fill(states, first, probe + 1, OFF);
        }
      }
    }
  }

  private List<Run> allRuns() {
    List<Run> all = new ArrayList<>();
    for (int end = 0; end < states.length; end++) {
      int first = end;
      double score = -2 * SWITCH;
      for (; end < states.length && states[end] != OFF; end++) {
        score += worth(end, states[end]);
        score -= end == first ? 0 : STEPS[Math.abs(states[end] - states[end - 1])];
      }
      if (end > first) {
        all.add(new Run(trimmed(first, end - 1), trimmed(end - 1, first) + 1, score));
      }
    }
    return all;
  }

  /** Returns one end of a run, less any tail that noise may have added to a strong line. */
  private int trimmed(int end, int other) {
    int step = other > end ? 1 : -1;
    double gain = 0;
    for (int i = end; i != other && gain < TAIL; i += step) {
      if (spectra.contrast(i, cell(i)) > ALIKE) {
        return i;
      }
      gain += worth(i, states[i]) - STEPS[Math.abs(states[i] - states[i + step])];
    }
    return end;
  }

  private List<Run> joined(List<Run> all, Interval known) {
    List<Run> kept = new ArrayList<>();
    for (Run run : all) {
      if (isOnCourse(
          IntStream.range(run.first(), run.end()).filter(i -> known.holds(spectra.time(i))))) {
        kept.add(run);
      }
    }
    for (int i = 0; !kept.isEmpty() && i < all.size(); i++) {
      Run later = all.get(i);
      Run last = kept.get(kept.size() - 1);
      if (later.first() >= last.end() && joins(later, last, last.end() - kept.get(0).first())) {
        kept.add(later);
      }
      Run earlier = all.get(all.size() - 1 - i);
      Run first = kept.get(0);
      if (earlier.end() <= first.first()
          && joins(earlier, first, kept.get(kept.size() - 1).end() - first.first())) {
        kept.add(0, earlier);
      }
    }
    return kept;
  }

  private boolean isOnCourse(IntStream spectrumNumbers) {
    int[] misses = spectrumNumbers.map(i -> Math.abs(cell(i))).sorted().toArray();
    return misses.length > 0 && misses[misses.length / 2] <= ON_COURSE;
  }

  /**
   * Returns whether a run carries on from the nearest of the line: straight after it, or else where
   * the course expects it. The longer the gap, the more places noise has had to make a run in.
   */
  private boolean joins(Run run, Run nearest, int life) {
    boolean later = run.first() >= nearest.end();
    int own = later ? run.first() : run.end() - 1;
    int its = later ? nearest.end() - 1 : nearest.first();
    int gap = Math.abs(own - its);
    int step = later ? 1 : -1;
    boolean placed =
        (gap <= CROSSING && Math.abs(cell(own) - cell(its)) <= ON_COURSE)
            || (gap <= life && isOnCourse(near(run, own, step)));
    return placed
        && run.score() > Math.log(gap) - SWITCH / 2
        && Math.abs(Math.log(power(near(run, own, step)) / power(near(nearest, its, -step))))
            < Math.log(ALIKE);
  }

  /** Returns the first few spectra of a run, from one of its ends. */
  private static IntStream near(Run run, int end, int step) {
    return IntStream.iterate(end, i -> i + step)
        .limit(Math.min(2 * CROSSING, run.end() - run.first()));
  }

  private double power(IntStream spectrumNumbers) {
    return spectrumNumbers
        .mapToDouble(i -> spectra.contrast(i, cell(i)) * spectra.noise(i))
        .average()
        .orElseThrow();
  }
}
