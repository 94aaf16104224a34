package org.phasetrack.core.internal.find;

import java.util.Arrays;

/**
 * The best path to each bin through a run of spectra, as the eye follows one in a waterfall. A path
 * moves at most a bin from each spectrum to the next.
 *
 * <p>A path's score is the log likelihood ratio of a fading line along it to noise alone, less the
 * log of the number of ways that it could have gone. Noise alone so gives a score above s with a
 * chance under e^-s for each bin and spectrum.
 */
final class Paths {
  /** The line that the score is matched to has this many times the noise's power in its bin. */
  private static final float MATCHED = 5;

  private static final float SLOPE = MATCHED / (1 + MATCHED);
  private static final float OFFSET = (float) Math.log(1 + MATCHED);

  /** A path stays in its bin with a chance of one half, and goes each way with one quarter. */
  private static final float STAY = (float) Math.log(2);

  private static final float MOVE = (float) Math.log(4);

  /** No cell counts for more than this, so that a line needs three spectra, and a burst has one. */
  private static final float CLIP = 16;

  /** A line is reported only from a spectrum in which it shows, as noise does once in 50. */
  private static final float SHOWS = 4;

  /** A transient must move this many bins. Static through a narrow filter stays where it is. */
  private static final int LEAST_MOVE = 3;

  private final int size;
  private final float threshold;

  /** For each path: its score, its age in spectra, and the bins that it has moved. */
  private final float[] scores;

  private final int[] ages;
  private final int[] moves;

  /** Takes the number of bins, and the score that is beyond chance. */
  Paths(int size, double threshold) {
    this.size = size;
    this.threshold = (float) threshold;
    scores = new float[size];
    ages = new int[size];
    moves = new int[size];
  }

  void clear() {
    Arrays.fill(scores, 0);
  }

  /** Carries every path up by some bins, which do not count as moves. */
  void sweep(int bins) {
    int by = bins & (size - 1);
    rotate(scores, by, new float[Math.min(by, size - by)]);
    rotate(ages, by, new int[Math.min(by, size - by)]);
    rotate(moves, by, new int[Math.min(by, size - by)]);
  }

  /** Takes the next spectrum, and returns whether any path is beyond chance. */
  boolean extend(float[] power, float[] noise) {
    float highest = 0;
    float below = scores[size - 1];
    int belowAge = ages[size - 1];
    int belowMove = moves[size - 1];
    for (int k = 0; k < size; k++) {
      int next = (k + 1) & (size - 1);
      float own = scores[k];
      float above = scores[next];
      if (own + below + above == 0 && power[k] * SLOPE <= (OFFSET + STAY) * noise[k]) {
        continue;
      }
      int ownAge = ages[k];
      int ownMove = moves[k];
      float best = own - STAY;
      int age = own > 0 ? ownAge : 0;
      int move = own > 0 ? ownMove : 0;
      if (below - MOVE > best && below >= above) {
        best = below - MOVE;
        age = belowAge;
        move = belowMove + 1;
      } else if (above - MOVE > best) {
        best = above - MOVE;
        age = ages[next];
        move = moves[next] - 1;
      }
      float contrast = power[k] < CLIP * noise[k] ? power[k] / noise[k] : power[k] > 0 ? CLIP : 0;
      // The cap lets a path die within a few spectra of its line.
      float score = best + SLOPE * contrast - OFFSET;
      score = score < threshold + CLIP ? score : threshold + CLIP;
      scores[k] = score > 0 ? score : 0;
      ages[k] = Math.min(age + 1, Short.MAX_VALUE);
      moves[k] = move;
      highest = score > highest ? score : highest;
      below = own;
      belowAge = ownAge;
      belowMove = ownMove;
    }
    return highest > threshold;
  }

  /** Returns whether a path that is beyond chance ends at a peak of the latest spectrum. */
  boolean showsLine(int bin, float[] power, float[] noise) {
    return scores[bin] > threshold
        && power[bin] > SHOWS * noise[bin]
        && power[bin] > power[(bin - 1) & (size - 1)]
        && power[bin] >= power[(bin + 1) & (size - 1)];
  }

  /** Returns whether a path has moved too far and too steadily to be a hump of noise. */
  boolean hasMoved(int bin) {
    return Math.abs(moves[bin]) >= Math.max(LEAST_MOVE, ages[bin] / 4);
  }

  int age(int bin) {
    return ages[bin];
  }

  int moves(int bin) {
    return moves[bin];
  }

  /** Rotates an array the shorter way round, through a spare one of that length. */
  private void rotate(Object array, int by, Object spare) {
    int rest = size - by;
    if (by <= rest) {
      System.arraycopy(array, rest, spare, 0, by);
      System.arraycopy(array, 0, array, by, rest);
      System.arraycopy(spare, 0, array, 0, by);
    } else {
      System.arraycopy(array, 0, spare, 0, rest);
      System.arraycopy(array, rest, array, 0, by);
      System.arraycopy(spare, 0, array, by, rest);
    }
  }
}
