package org.phasetrack.core.internal.find;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.kernel.Fourier;
import org.phasetrack.core.internal.kernel.Planar;

class SpectrumTest {
  @ParameterizedTest
  @ValueSource(ints = {1 << 10, 1 << 17, 1 << 19})
  void stepsMakeTheWholeTransform(int size) {
    SplittableRandom random = new SplittableRandom(size);
    Planar samples = new Planar(size);
    for (int j = 0; j < size; j++) {
      samples.re[j] = (float) random.nextGaussian();
      samples.im[j] = (float) random.nextGaussian();
    }
    float[] whole = new float[2 * size];
    samples.join(size, whole, 0);
    new Fourier(size).forward(whole, 0);

    Spectrum spectrum = new Spectrum(size);
    spectrum.load(samples, size, 0);
    for (int step = 0; step < spectrum.steps(); step++) {
      spectrum.step(step);
    }
    for (int cell = 0; cell < spectrum.cells(); cell++) {
      double energy = 0;
      for (int bin = cell * Spectrum.CELL; bin < (cell + 1) * Spectrum.CELL; bin++) {
        assertEquals(whole[2 * bin], spectrum.re(bin), 1e-5 * Math.sqrt(size));
        assertEquals(whole[2 * bin + 1], spectrum.im(bin), 1e-5 * Math.sqrt(size));
        energy += Math.pow(whole[2 * bin], 2) + Math.pow(whole[2 * bin + 1], 2);
      }
      assertEquals(energy, spectrum.energy(cell), 1e-4 * size);
    }
  }
}
