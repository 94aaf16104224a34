package org.phasetrack.core.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
  private static final double MATCHED = 3;

  /** Minus the logs of the chances of a step of 0, 1 and 2 cells: 0.7, 0.12 and 0.03. */
  private static final double[] STEPS = {0.36, 2.12, 3.5};

  /** Minus the log of the chance of switching on in any one cell, or off. A run pays both. */
  private static final double SWITCH = 6;

  /** Beyond this contrast a cell counts only by its log, so that one burst cannot buy a run. */
  private static final double KNEE = 8;

  /** A run joins the line if it comes within its main lobe, in cells, widened by any gap. */
  private static final double JOINS = 3;

  private static final double JOINS_GROWTH = 0.25;

  private final RidgeSpectra spectra;
  private final int[] states;
  private final List<Run> runs;

  /** Takes the times between which the line is known to lie near the middle. */
  RidgePath(RidgeSpectra spectra, double from, double to) {
    this.spectra = spectra;
    states = new int[spectra.count()];
    decode();
    runs = joined(allRuns(), from, to);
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
        all.add(new Run(first, end, score));
      }
    }
    return all;
  }

  private List<Run> joined(List<Run> all, double from, double to) {
    List<Run> kept = new ArrayList<>();
    for (Run run : all) {
      for (int i = run.first(); i < run.end(); i++) {
        if (spectra.time(i) >= from && spectra.time(i) <= to && Math.abs(cell(i)) <= JOINS) {
          kept.add(run);
          break;
        }
      }
    }
    for (int i = 0; !kept.isEmpty() && i < all.size(); i++) {
      Run later = all.get(i);
      int last = kept.get(kept.size() - 1).end() - 1;
      if (later.first() > last && joins(later, later.first(), last)) {
        kept.add(later);
      }
      Run earlier = all.get(all.size() - 1 - i);
      if (earlier.end() <= kept.get(0).first()
          && joins(earlier, earlier.end() - 1, kept.get(0).first())) {
        kept.add(0, earlier);
      }
    }
    return kept;
  }

  /** The longer the gap, the more places noise has had to make a run in. */
  private boolean joins(Run run, int nearEnd, int lastKnown) {
    int gap = Math.abs(nearEnd - lastKnown);
    int miss = Math.min(Math.abs(cell(nearEnd)), Math.abs(cell(nearEnd) - cell(lastKnown)));
    return miss <= JOINS + JOINS_GROWTH * gap && run.score() > Math.log(gap) - SWITCH / 2;
  }
}
