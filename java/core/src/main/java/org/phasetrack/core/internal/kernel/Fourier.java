package org.phasetrack.core.internal.kernel;

import org.jtransforms.fft.FloatFFT_1D;

/**
 * An unscaled Fourier transform of a power of two of interleaved samples, on the caller's thread.
 *
 * <p>JTransforms starts a pool of threads from 4096 samples up, and only a setting for the whole
 * process would stop it. So it gets pieces shorter than that, and butterflies here join them.
 */
public final class Fourier {
  public static final int LONGEST_PIECE = 2048;

  private final int size;
  private final int piece;
  private final FloatFFT_1D plan;
  private final float[] pieces;

  /** The first half of the unit circle, clockwise, in steps of a sample. */
  private final float[] twiddles;

  public Fourier(int size) {
    this.size = size;
    piece = Math.min(size, LONGEST_PIECE);
    plan = new FloatFFT_1D(piece);
    pieces = new float[size > piece ? 2 * size : 0];
    twiddles = new float[size > piece ? size : 0];
    for (int i = 0; i < twiddles.length; i += 2) {
      twiddles[i] = (float) Math.cos(Math.PI * i / size);
      twiddles[i + 1] = (float) -Math.sin(Math.PI * i / size);
    }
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
    if (size == piece) {
      plan.complexForward(data, at);
    } else {
      inPieces(data, at, 1);
    }
  }

  /** The inverse of {@link #forward}, times the size. */
  public void inverse(float[] data, int at) {
    if (size == piece) {
      plan.complexInverse(data, at, false);
    } else {
      inPieces(data, at, -1);
    }
  }

  /** Decimates in time. A sign of -1 conjugates the input and the output, which inverts it. */
  private void inPieces(float[] data, int at, int sign) {
    int count = size / piece;
    for (int p = 0; p < count; p++) {
      int first = Integer.reverse(p) >>> (Integer.numberOfLeadingZeros(count) + 1);
      for (int j = 0; j < piece; j++) {
        pieces[2 * (p * piece + j)] = data[at + 2 * (first + j * count)];
        pieces[2 * (p * piece + j) + 1] = sign * data[at + 2 * (first + j * count) + 1];
      }
      plan.complexForward(pieces, 2 * p * piece);
    }
    for (int half = piece; half < size; half *= 2) {
      for (int start = 0; start < size; start += 2 * half) {
        butterflies(2 * start, 2 * half, size / half / 2);
      }
    }
    for (int i = 0; i < 2 * size; i += 2) {
      data[at + i] = pieces[i];
      data[at + i + 1] = sign * pieces[i + 1];
    }
  }

  private void butterflies(int start, int apart, int stride) {
    for (int i = 0; i < apart; i += 2) {
      int a = start + i;
      int b = a + apart;
      float re = pieces[b] * twiddles[i * stride] - pieces[b + 1] * twiddles[i * stride + 1];
      float im = pieces[b] * twiddles[i * stride + 1] + pieces[b + 1] * twiddles[i * stride];
      pieces[b] = pieces[a] - re;
      pieces[b + 1] = pieces[a + 1] - im;
      pieces[a] += re;
      pieces[a + 1] += im;
    }
  }
}
