package org.phasetrack.core.internal.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.Event;
import org.phasetrack.core.internal.filter.Curves;
import org.phasetrack.core.internal.filter.Quality;
import org.phasetrack.core.internal.filter.TrackSink;
import org.phasetrack.core.internal.filter.Trajectory;
import org.phasetrack.core.internal.kernel.Polynomial;

/** A track is a function from an instant, in input samples, to its phase, frequency and rate. */
class InterpolatorTest {
  private static final int KNOTS = 12;

  private final List<double[]> outputs = new ArrayList<>();
  private final List<String> marks = new ArrayList<>();

  private final TrackSink sink =
      new TrackSink() {
        @Override
        public void write(Trajectory track, Quality quality, int from, int to) {
          for (int j = from; j < to; j++) {
            outputs.add(
                new double[] {track.turns() + track.at(0, j), track.at(1, j), track.at(2, j)});
          }
        }

        @Override
        public void mark(Event event) {
          marks.add(event + " at " + outputs.size());
        }

        @Override
        public boolean wantsCarrier() {
          return false;
        }
      };

  private Interpolator interpolator(int factor) {
    Interpolator interpolator = new Interpolator(factor, 0, 1, sink);
    interpolator.reset(new Polynomial(), 0, Quality.NONE);
    return interpolator;
  }

  /** Passes input in batches as the pipeline does, with a knot on each factor's last sample. */
  private static void run(
      Interpolator interpolator, int factor, int batch, DoubleFunction<double[]> track) {
    Curves knot = new Curves(true);
    for (int start = 0; start < KNOTS * factor; start += batch) {
      int end = Math.min(KNOTS * factor, start + batch);
      interpolator.owe(end - start);
      for (int n = start; n < end; n++) {
        if (n % factor == factor - 1) {
          double[] values = track.apply(n);
          knot.setTurns(Math.round(values[0]));
          values[0] -= (double) knot.turns();
          for (int order = 0; order < 3; order++) {
            double value = values[order] * Math.pow(factor, order);
            knot.setPolynomial(order, new Polynomial().set(value, 0, 0, 0, 0));
          }
          interpolator.write(knot, new HeldQuality(), 0, 1);
        }
      }
      interpolator.flush();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "2, 512", "16, 7", "16, 16", "2048, 500"})
  void cubicPhaseIsExactAtTheStatedDelay(int factor, int batch) {
    DoubleFunction<double[]> cubic =
        n -> {
          double t = n / factor;
          return new double[] {
            5 + 0.3 * t + 0.02 * t * t - 0.001 * t * t * t,
            (0.3 + 0.04 * t - 0.003 * t * t) / factor,
            (0.04 - 0.006 * t) / factor / factor
          };
        };
    run(interpolator(factor), factor, batch, cubic);
    assertEquals(KNOTS * factor, outputs.size());
    for (int n = 2 * factor; n < outputs.size(); n++) {
      double[] expected = cubic.apply(n - Interpolator.delay(factor));
      for (int order = 0; order < 3; order++) {
        assertEquals(expected[order], outputs.get(n)[order], 1e-12 / Math.pow(factor, order));
      }
    }
  }

  /** A Hermite cubic is within 1/384 of the greatest fourth derivative, for knots 1 apart. */
  @Test
  void sineIsWithinHermitesBound() {
    int factor = 16;
    double w = 0.8 / factor;
    DoubleFunction<double[]> sine =
        n -> new double[] {Math.sin(w * n), w * Math.cos(w * n), -w * w * Math.sin(w * n)};
    run(interpolator(factor), factor, 100, sine);
    double bound = Math.pow(w * factor, 4) / 384;
    for (int n = 2 * factor; n < outputs.size(); n++) {
      double[] expected = sine.apply(n - Interpolator.delay(factor));
      assertEquals(expected[0], outputs.get(n)[0], bound);
      assertEquals(expected[1], outputs.get(n)[1], w * bound);
    }
  }

  @Test
  void marksWaitForTheNextKnotAndKeepTheirOrder() {
    Interpolator interpolator = interpolator(16);
    interpolator.mark(Event.UNLOCK);
    interpolator.mark(Event.SLIP);
    interpolator.mark(Event.LOCK);
    run(interpolator, 16, 5, n -> new double[3]);
    assertEquals(List.of("UNLOCK at 16", "SLIP at 16", "LOCK at 16"), marks);
  }
}
