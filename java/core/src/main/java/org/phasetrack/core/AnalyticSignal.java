package org.phasetrack.core;

import java.util.Arrays;
import org.phasetrack.core.internal.kernel.Fourier;

/**
 * Turns a real signal into a complex one with only its positive frequencies: A cos(p) becomes A
 * exp(ip). A constant offset is removed.
 *
 * <p>It is a complex band-pass filter, run by overlap-save. Adding a Hilbert transform to the input
 * would be cheaper, but would pass the offset and leave low frequencies with their images. From one
 * bandwidth above zero (sample rate / 16384 at the least) to as far below half the sample rate, the
 * gain is 1 within 1e-4. Images are at least 80 dB down.
 *
 * <p>Output comes in blocks, but with no delay: output {@code n} belongs to input {@code n}. It
 * does not depend on how the input is cut. A sample that is not finite counts as the one before.
 * Use it from one thread at a time.
 */
public final class AnalyticSignal {
  /** The window's transition is this many cycles per sample, times its half length. */
  private static final double TRANSITION = 4;

  private static final int SHORTEST_HALF = 512;
  private static final int LONGEST_HALF = 65536;

  private final int half;
  private final int size;
  private final Fourier transform;
  private final Fourier halfTransform;

  /** For each positive bin, the gain, and the cosine and sine that untangle a packed transform. */
  private final float[] gains;

  private final float[] circle;
  private final float[] packed;
  private final float[] input;
  private final float[] work;
  private int filled;
  private boolean started;

  /** Creates a filter whose edges are sharp enough for a tracker with these settings. */
  public AnalyticSignal(Settings settings) {
    half = Fourier.size(TRANSITION * settings.timescale(), SHORTEST_HALF, LONGEST_HALF);
    size = (half > 4 * SHORTEST_HALF ? 4 : 8) * half;
    transform = new Fourier(size);
    input = new float[size];
    work = new float[2 * size];
    gains = new float[size / 2];
    halfTransform = new Fourier(size / 2);
    packed = new float[size];
    circle = new float[size];
    for (int i = 0; i < size; i += 2) {
      circle[i] = (float) Math.cos(Math.PI * i / size);
      circle[i + 1] = (float) Math.sin(Math.PI * i / size);
    }
    design();
    filled = half;
  }

  /** Returns the most samples that are held back, and so the spare room that an output needs. */
  public int latency() {
    return size - half;
  }

  /**
   * Takes the first {@code count} real samples, and returns how many complex ones it has written.
   *
   * @param iq room for {@code count + latency()} samples, I and Q interleaved
   */
  public int process(float[] real, int count, float[] iq) {
    int written = 0;
    for (int done = 0; done < count; ) {
      int run = Math.min(count - done, size - filled);
      for (int i = 0; i < run; i++) {
        float value = real[done + i];
        input[filled + i] = Float.isFinite(value) ? value : input[filled + i - 1];
      }
      filled += run;
      done += run;
      if (filled == size) {
        written += filter(iq, written);
      }
    }
    return written;
  }

  /** Writes the samples held back, returns how many, and makes ready for a new signal. */
  public int finish(float[] iq) {
    int written = 0;
    while (filled > half) {
      written += filter(iq, written);
    }
    input[half - 1] = 0;
    filled = half;
    started = false;
    return written;
  }

  /** The taps are symmetric about 0, so their transform is real and has no delay. */
  private void design() {
    double width = 0.5 - TRANSITION / half;
    for (int m = -half; m <= half; m++) {
      double lowPass = m == 0 ? width : Math.sin(Math.PI * width * m) / (Math.PI * m);
      work[2 * Math.floorMod(m, size)] = (float) (lowPass * Fourier.window((double) m / half));
    }
    transform.forward(work, 0);
    for (int k = 1; k < gains.length; k++) {
      gains[k] = 2 * work[2 * Math.floorMod(k - size / 4, size)] / size;
    }
  }

  private int filter(float[] iq, int offset) {
    // The signal is extended at either end by its mean, so that an offset makes no step.
    if (!started) {
      Arrays.fill(input, 0, half, mean(half, filled));
      started = true;
    }
    float mean = mean(0, filled);
    for (int i = 0; i < filled; i++) {
      packed[i] = input[i] - mean;
    }
    Arrays.fill(packed, filled, size, 0);
    // Even samples go in as I and odd ones as Q, and symmetry then parts their transforms.
    halfTransform.forward(packed, 0);
    Arrays.fill(work, 0);
    for (int i = 2; i < size; i += 2) {
      float oddRe = packed[i + 1] + packed[size - i + 1];
      float oddIm = packed[size - i] - packed[i];
      float gain = gains[i / 2] / 2;
      work[i] = gain * (packed[i] + packed[size - i] + circle[i] * oddRe + circle[i + 1] * oddIm);
      work[i + 1] =
          gain * (packed[i + 1] - packed[size - i + 1] + circle[i] * oddIm - circle[i + 1] * oddRe);
    }
    transform.inverse(work, 0);
    int count = Math.min(filled, size - half) - half;
    System.arraycopy(work, 2 * half, iq, 2 * offset, 2 * count);
    filled -= count;
    System.arraycopy(input, count, input, 0, filled);
    return count;
  }

  private float mean(int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += input[i];
    }
    return (float) (sum / (to - from));
  }
}
