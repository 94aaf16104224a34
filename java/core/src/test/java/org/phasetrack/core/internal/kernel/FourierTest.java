package org.phasetrack.core.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Above 2048 points, the transform is joined from pieces. */
class FourierTest {
  /** The floats before the samples, which must be left alone. */
  private static final int AT = 6;

  @ParameterizedTest
  @ValueSource(ints = {2048, 4096, 8192, 32768})
  void matchesTheDefinitionAndInverts(int size) {
    SplittableRandom random = new SplittableRandom(size);
    float[] samples = new float[AT + 2 * size];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) random.nextGaussian();
    }
    float[] data = samples.clone();
    Fourier fourier = new Fourier(size);
    fourier.forward(data, AT);
    for (int part = 0; part < 32; part++) {
      int bin = part * size / 32 + random.nextInt(size / 32);
      double re = 0;
      double im = 0;
      for (int n = 0; n < size; n++) {
        double angle = -Turns.RADIANS * (bin * n % size) / size;
        re += samples[AT + 2 * n] * Math.cos(angle) - samples[AT + 2 * n + 1] * Math.sin(angle);
        im += samples[AT + 2 * n] * Math.sin(angle) + samples[AT + 2 * n + 1] * Math.cos(angle);
      }
      assertEquals(re, data[AT + 2 * bin], 1e-5 * Math.sqrt(size), "bin " + bin);
      assertEquals(im, data[AT + 2 * bin + 1], 1e-5 * Math.sqrt(size), "bin " + bin);
    }
    fourier.inverse(data, AT);
    for (int i = AT; i < data.length; i++) {
      data[i] /= size;
    }
    assertArrayEquals(samples, data, 1e-5f);
  }
}
