package org.phasetrack.core;

/**
 * The filters that differ only in delay. Each is a vector of weights, whose meaning is the family's
 * own. {@link Design} documents the results.
 */
interface FilterFamily {
  DelayCurve curve();

  double[] impulseResponse(double[] weights, int length);

  Complex response(double[] weights, double omega);

  double noiseGain(double[] weights, int differences);

  double moment(double[] weights, int k);

  Complex[] poles();

  double[] numerator(double[] weights);

  StateSpace stateSpace(double[] weights);
}
