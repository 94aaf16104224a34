package org.phasetrack.core.internal.kernel;

/**
 * An unscaled Fourier transform of a power of two of interleaved samples. One thread at a time may
 * use it.
 *
 * <p>It is Stockham's, in radix four. Each pass reads and writes in order, between the data and a
 * scratch array, so it suits vectors and the cache, and no bits need reversing.
 */
public final class Fourier {
  /** The vector kernels take four samples from each quarter at a time. */
  private static final int LEAST_VECTOR_SIZE = 16;

  private final Kernels kernels;
  private final int size;
  private final int count;
  private final float[] scratch;

  /** As {@link Kernels#butterflies} takes them. */
  private final float[] twiddles;

  public Fourier(int size) {
    this(size, 1);
  }

  /**
   * Makes several transforms at once. Sample j of transform c is sample {@code j * count + c} of
   * the data, and so is its bin j.
   *
   * @param count a power of four
   */
  public Fourier(int length, int count) {
    this.count = count;
    size = length * count;
    kernels = size < LEAST_VECTOR_SIZE ? new ScalarKernels("a short transform") : Kernels.FASTEST;
    scratch = new float[2 * size];
    twiddles = twiddles(size);
  }

  private static float[] twiddles(int size) {
    float[] table = new float[3 * size / 2];
    for (int j = 0; j < size / 4; j++) {
      double cos = Math.cos(Turns.RADIANS * j / size);
      double sin = Math.sin(Turns.RADIANS * j / size);
      double re = cos;
      double im = sin;
      for (int i = 2 * j; i < table.length; i += size / 2) {
        table[i] = (float) re;
        table[i + 1] = (float) im;
        double next = re * cos - im * sin;
        im = re * sin + im * cos;
        re = next;
      }
    }
    return table;
  }

  /** Returns the least power of two that is at least {@code wanted}, within limits that are too. */
  public static int size(double wanted, int least, int most) {
    return 2 * Integer.highestOneBit((int) Math.max(least, Math.min(most, Math.ceil(wanted))) - 1);
  }

  /** Nuttall's window on [-1, 1]: 1 in the middle, with side lobes 93 dB down. */
  public static double window(double x) {
    double angle = Math.PI * x;
    return 0.355768
        + 0.487396 * Math.cos(angle)
        + 0.144232 * Math.cos(2 * angle)
        + 0.012604 * Math.cos(3 * angle);
  }

  /** Transforms in place the samples that start at a float's index. */
  public void forward(float[] data, int at) {
    transform(data, at, -1);
  }

  /** The inverse of {@link #forward}, times the size. */
  public void inverse(float[] data, int at) {
    transform(data, at, 1);
  }

  private void transform(float[] data, int at, float sign) {
    float[] in = data;
    int inAt = at;
    for (int stride = count; stride < size; stride *= 4) {
      // The last pass writes where it reads, so it can end in the data from either array.
      boolean toData = in == scratch || 4 * stride >= size;
      float[] out = toData ? data : scratch;
      int outAt = toData ? at : 0;
      if (2 * stride == size) {
        kernels.lastButterflies(in, inAt, size, out, outAt);
      } else if (stride == 1) {
        kernels.firstButterflies(in, inAt, size, twiddles, sign, out, outAt);
      } else {
        kernels.butterflies(in, inAt, size, stride, twiddles, sign, out, outAt);
      }
      in = out;
      inAt = outAt;
    }
  }
}
