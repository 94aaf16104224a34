package org.phasetrack.core.internal.kernel;

/**
 * The layout of the arrays that hold one chunk: a run of samples, indexed by j from 0, that the
 * filter takes between two updates of its reference.
 */
public final class Chunk {
  /** The highest j, exclusive. A chunk's arrays then fit in the L1 cache together. */
  public static final int MAX_LENGTH = 512;

  /** Where j = 0 lies in a residual array. The items before it are its history. */
  public static final int LEAD = 4;

  /** The samples that the recursion takes at once. A chunk is a whole number of steps. */
  public static final int STEP = 8;

  /** So many states are always there, so that the kernels can write their columns out. */
  public static final int LEAST_ORDER = 5;

  /** Each j as a double, which is quicker to load than to convert. */
  static final double[] INDEX = new double[MAX_LENGTH + Kernels.PAD];

  static {
    for (int j = 0; j < INDEX.length; j++) {
      INDEX[j] = j;
    }
  }

  private Chunk() {}

  /**
   * Returns the greatest power of two, from {@code least} to the longest chunk, in {@code samples}.
   */
  public static int length(double samples, int least) {
    return Math.max(least, Integer.highestOneBit((int) Math.min(samples, MAX_LENGTH)));
  }

  public static double[] newResidual() {
    return new double[LEAD + MAX_LENGTH + Kernels.PAD];
  }

  public static double[] newStates() {
    return new double[2 * (MAX_LENGTH + STEP)];
  }

  /**
   * Where state k lies, from the index of its step's first input. With one fixed stride the JIT
   * checks the bounds once for a whole loop, so states past a step's worth go in a second plane.
   */
  public static int place(int k) {
    return k < STEP ? k : MAX_LENGTH + k;
  }
}
