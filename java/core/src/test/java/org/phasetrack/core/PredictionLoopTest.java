package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.internal.design.FilterDesign;
import org.phasetrack.core.internal.filter.ReferencedFilter;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Turns;

/** The copy of the predictor that a run uses, against the filter's own. */
class PredictionLoopTest {
  private static final int RUN = 128;

  @ParameterizedTest
  @ValueSource(
      strings = {"timescale=8", "timescale=64", "timescale=3000", "timescale=64 degree=1 poles=3"})
  void turnsEachSampleBackByTheFiltersPrediction(String kind) {
    FilterDesign design = Signals.settings(kind).plan(false).estimator();
    ReferencedFilter filter =
        new ReferencedFilter(
            design, design.spec().carrierDegree(), ReferencedFilter.Predictor.QUIET, true);
    SplittableRandom random = new SplittableRandom(1);
    Planar z = new Planar(RUN);
    for (int run = 0; run < 5; run++) {
      filter.beginChunk();
      filter.beginRun();
      for (int j = 0; j < RUN; j++) {
        double angle = 0.2 + 0.05 * random.nextGaussian();
        z.re[j] = (float) Math.cos(Turns.RADIANS * angle);
        z.im[j] = (float) Math.sin(Turns.RADIANS * angle);
        double predicted = filter.predictNext();
        filter.feedPredicted(z, 1, 1, new double[3]);
        double used = angle - Math.atan2(z.im[j], z.re[j]) / Turns.RADIANS;
        // A prediction is rounded to 1/256 of a turn.
        assertEquals(0, Turns.wrap(used - predicted), 0.5 / 256 + 1e-5, "sample " + j);
      }
      filter.endChunk();
    }
  }
}
