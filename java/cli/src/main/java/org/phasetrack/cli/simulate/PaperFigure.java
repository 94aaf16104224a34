package org.phasetrack.cli.simulate;

import static org.phasetrack.simulation.Scenario.Variant.ANGLE_NOISE;
import static org.phasetrack.simulation.Scenario.Variant.COMPLEX_DOMAIN;
import static org.phasetrack.simulation.Scenario.Variant.DOWN_SWEEP;
import static org.phasetrack.simulation.Scenario.Variant.FASTER_TONE;
import static org.phasetrack.simulation.Scenario.Variant.HALF_TIMESCALE;
import static org.phasetrack.simulation.Scenario.Variant.HIGH_SNR;
import static org.phasetrack.simulation.Scenario.Variant.LATE_COUNT;
import static org.phasetrack.simulation.Scenario.Variant.NONE;
import static org.phasetrack.simulation.Scenario.Variant.NYQUIST_TONE;
import static org.phasetrack.simulation.Scenario.Variant.UNIFORM_NOISE;
import static org.phasetrack.simulation.Scenario.Variant.UNWRAP_WITH_ESTIMATOR;

import java.util.List;
import org.phasetrack.simulation.Scenario;

/** What each of the paper's figures shows. */
sealed interface PaperFigure {
  /** How many of {@link #ALL} are the paper's own. The rest test what its text says. */
  int NUMBERED = 40;

  /** In the paper's order. */
  List<PaperFigure> ALL =
      List.of(
          new Response(1, false, false), // 1
          new Response(1, true, false),
          new Example(1, 1),
          variance(1, 1, 1, NONE),
          new Example(1, 2), // 5
          variance(1, 2, 1, NONE),
          variance(1, 3, 1, NONE),
          new Response(2, false, false),
          new Response(2, true, false),
          new Response(2, false, true), // 10
          new Response(2, true, true),
          new Response(3, false, false),
          new Response(3, true, false),
          new Response(4, false, false),
          new Response(4, true, false), // 15
          new Example(2, 1),
          variance(2, 1, 2, NONE),
          variance(2, 1, 3, NONE),
          new Example(2, 2),
          variance(2, 2, 2, NONE), // 20
          variance(2, 2, 3, NONE),
          variance(2, 3, 2, NONE),
          variance(2, 3, 4, NONE),
          new Response(5, false, false),
          new Response(5, true, false), // 25
          new Response(5, false, true),
          new Response(5, true, true),
          new Example(3, 1),
          variance(3, 1, 5, NONE),
          new Example(3, 2), // 30
          variance(3, 2, 5, NONE),
          variance(3, 3, 5, NONE),
          variance(3, 3, 5, HIGH_SNR),
          variance(2, 1, 2, UNIFORM_NOISE),
          variance(2, 2, 2, UNIFORM_NOISE), // 35
          variance(2, 1, 2, ANGLE_NOISE),
          variance(2, 1, 2, HALF_TIMESCALE),
          variance(2, 2, 2, HALF_TIMESCALE),
          variance(2, 2, 3, HALF_TIMESCALE),
          variance(2, 1, 2, COMPLEX_DOMAIN), // 40
          variance(1, 1, 1, NYQUIST_TONE),
          variance(1, 2, 1, FASTER_TONE),
          variance(1, 3, 1, FASTER_TONE),
          variance(2, 3, 4, LATE_COUNT),
          variance(2, 2, 2, UNWRAP_WITH_ESTIMATOR),
          variance(2, 2, 2, DOWN_SWEEP));

  String title();

  /** The impulse or frequency responses of a table's estimators or predictors. */
  record Response(int table, boolean predictors, boolean frequency) implements PaperFigure {
    @Override
    public String title() {
      return "%s responses of the %s in Table %s"
          .formatted(
              frequency ? "Frequency" : "Impulse", predictors ? "predictors" : "estimators", table);
    }
  }

  /** One run's samples, and the angle that the filter is given. */
  record Example(int type, int configuration) implements PaperFigure {
    @Override
    public String title() {
      return "One run of signal "
          + type
          + (configuration == 1 ? ", configuration 1" : ", configurations 2 and 3");
    }
  }

  /** Error variance against SNR. */
  record Variance(Scenario scenario) implements PaperFigure {
    @Override
    public String title() {
      return scenario.title();
    }
  }

  private static PaperFigure variance(
      int type, int configuration, int table, Scenario.Variant variant) {
    return new Variance(new Scenario(type, configuration, table, variant));
  }
}
