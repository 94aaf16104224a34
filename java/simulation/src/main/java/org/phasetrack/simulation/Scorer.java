package org.phasetrack.simulation;

import org.phasetrack.core.Design;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Output;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;

/**
 * Runs one tracker and sums its errors, in radians and samples. As in the paper, an error is taken
 * at the instant that the output describes, and modulo a turn.
 */
final class Scorer {
  private final Study study;
  private final Settings settings;
  private final Tracker tracker;
  private final Outputs outputs = new Outputs();
  private final double[] values;
  private final double delay;
  private final double unit;

  /** The true value's derivatives at sample 0. */
  private final double[] truth = new double[4];

  private int position;
  double sum;
  double sumOfSquares;

  Scorer(Study study, Settings settings, int blockLength) {
    this.study = study;
    this.settings = settings;
    tracker = new Tracker(settings);
    values = new double[blockLength];
    int order = study.order();
    switch (order) {
      case 0 -> outputs.phase(values);
      case 1 -> outputs.frequency(values);
      case 2 -> outputs.rate(values);
      default -> outputs.derivative(order, values);
    }
    Output[] named = {Output.PHASE, Output.FREQUENCY, Output.RATE};
    delay = order <= 2 ? tracker.delay(named[order]) : Design.of(settings).delay() + order / 2.0;
    unit = order <= 2 ? ErrorBudget.unit(order, settings.sampleRate()) : 1;
  }

  void start(double phase) {
    tracker.reset();
    position = 0;
    double[] derivatives = study.signal().derivatives(phase);
    if (study.order() == 0) {
      derivatives[1] -= 2 * Math.PI * settings.center() / settings.sampleRate();
    }
    System.arraycopy(derivatives, study.order(), truth, 0, truth.length - study.order());
  }

  void score(float[] iq, int count) {
    tracker.process(iq, 0, count, outputs, 0);
    double turn = 2 * Math.PI / settings.exponent();
    double perTurn = 1 / turn;
    double perUnit = 1 / unit;
    double second = truth[2] / 2;
    double third = truth[3] / 6;
    for (int i = Math.max(0, study.skip(settings) - position); i < count; i++) {
      double t = position + i - delay;
      double error = values[i] * perUnit - (truth[0] + t * (truth[1] + t * (second + t * third)));
      error -= turn * Math.rint(error * perTurn);
      sum += error;
      sumOfSquares += error * error;
    }
    position += count;
  }
}
