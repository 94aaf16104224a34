package org.phasetrack.core.internal.find;

import java.util.Arrays;

/**
 * Estimates, for each bin of a spectrum, the noise that would be there with no line. It takes the
 * greatest of several estimates, so that none of these passes for a line: a slope or an edge in the
 * noise (the louder side), a narrow hump (the nearest bins, averaged over time), and a burst of
 * static (many bins of this spectrum alone).
 */
final class NoiseFloor {
  /** The nearest bins that lie outside the main lobe of a Hann window, and how many are used. */
  private static final int GUARD = 3;

  private static final int NEAR = 4;

  /** The far bins are summed in groups. Eight groups a side fix the level to 25%. */
  private static final int GROUP = 4;

  private static final int FAR_GROUPS = 8;

  /**
   * A group so many times above both its second neighbours holds another line, and is cut to that.
   * Noise is cut in one group of 50, by little.
   */
  private static final float LINE = 4;

  /** The spectra that the near bins are averaged over, which fixes those to 18%. */
  private static final int MEMORY = 16;

  /**
   * From the next bins to the nearest, a hump's skirt rises by more than this, and chance seldom
   * does.
   */
  private static final float SKIRT = 1.5f;

  /** The skirt of a single resonance rises by less than this. */
  private static final float STEEPEST_SKIRT = 4;

  private static final int MARGIN = GUARD + 2 * NEAR;

  private final int size;
  private final int farGroups;
  private final boolean transients;
  private final boolean coarse;

  /** The mean spectrum, with a margin at each end that repeats the other end. */
  private final float[] mean;

  private final float[] near;
  private final float[] groups;
  private final float[] trimmed;
  private final float[] far;
  private int frames;

  /**
   * Makes an estimator.
   *
   * @param transients whether whatever has been in a bin for long counts as noise too
   * @param coarse whether a hump of a few bins is too wide to be a line that fading has spread
   */
  NoiseFloor(int size, boolean transients, boolean coarse) {
    this.coarse = coarse;
    this.size = size;
    this.transients = transients;
    farGroups = Math.min(FAR_GROUPS, size / GROUP / 4);
    mean = new float[size + 2 * MARGIN];
    near = new float[size + 2 * MARGIN];
    groups = new float[size / GROUP];
    trimmed = new float[size / GROUP];
    far = new float[size / GROUP];
  }

  void clear() {
    frames = 0;
    Arrays.fill(mean, 0);
  }

  /** Takes the next spectrum's powers, and writes the noise in each bin. */
  void estimate(float[] power, float[] noise) {
    if (transients) {
      // A line's own bins count as they were before this spectrum.
      System.arraycopy(mean, MARGIN, noise, 0, size);
    } else {
      Arrays.fill(noise, 0, size, 0);
    }
    average(power);
    sumFar(power);
    int mask = far.length - 1;
    for (int group = 0; group < far.length; group++) {
      float wide = greater(far[(group - 1 - farGroups) & mask], far[(group + 2) & mask]);
      for (int k = GROUP * group; k < GROUP * group + GROUP; k++) {
        noise[k] = greater(greater(noise[k], wide), beside(k, wide));
      }
    }
  }

  /** Returns a bin's power, averaged over the latest spectra. */
  float mean(int bin) {
    return mean[MARGIN + bin];
  }

  /** The louder side's nearest bins. If the sides rise towards the bin, the rise is carried on. */
  private float beside(int k, float wide) {
    int below = k + MARGIN - GUARD - NEAR + 1;
    int above = k + MARGIN + GUARD;
    float level = greater(near[below], near[above]);
    float inner = near[below] + near[above];
    float outer = near[below - NEAR] + near[above + NEAR];
    if (!coarse || !(inner > SKIRT * outer || inner > 2 * SKIRT * SKIRT * wide)) {
      return level;
    }
    // The far bins are four times as far off, and steady the estimate while there are few spectra.
    float rise = greater(inner / outer, (float) Math.sqrt(inner / 2 / wide));
    return level * Math.min(rise, STEEPEST_SKIRT);
  }

  private void average(float[] power) {
    frames = Math.min(frames + 1, MEMORY);
    float weight = 1f / frames;
    for (int k = 0; k < size; k++) {
      mean[MARGIN + k] += (power[k] - mean[MARGIN + k]) * weight;
    }
    System.arraycopy(mean, size, mean, 0, MARGIN);
    System.arraycopy(mean, MARGIN, mean, size + MARGIN, MARGIN);
    for (int k = 0; k + NEAR <= mean.length; k++) {
      near[k] = ((mean[k] + mean[k + 1]) + (mean[k + 2] + mean[k + 3])) * (1f / NEAR);
    }
  }

  private void sumFar(float[] power) {
    for (int group = 0; group < groups.length; group++) {
      int k = GROUP * group;
      groups[group] = (power[k] + power[k + 1]) + (power[k + 2] + power[k + 3]);
    }
    int mask = groups.length - 1;
    for (int group = 0; group < groups.length; group++) {
      float most = LINE * greater(groups[(group - 2) & mask], groups[(group + 2) & mask]);
      trimmed[group] = groups[group] < most ? groups[group] : most;
    }
    for (int group = 0; group < groups.length; group++) {
      float sum = 0;
      for (int i = 0; i < farGroups; i++) {
        sum += trimmed[(group + i) & mask];
      }
      far[group] = sum / (GROUP * farGroups);
    }
  }

  /** The bits of floats that are not negative sort as the floats do, with no branch. */
  private static float greater(float a, float b) {
    return Float.intBitsToFloat(Math.max(Float.floatToRawIntBits(a), Float.floatToRawIntBits(b)));
  }
}
