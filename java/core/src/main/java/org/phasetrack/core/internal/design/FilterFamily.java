package org.phasetrack.core.internal.design;

/**
 * The filters that differ only in delay. Each is a vector of weights, whose meaning is the family's
 * own. {@link FilterDesign} documents the results.
 */
interface FilterFamily {
  DelayCurve curve();

  double[] impulseResponse(double[] weights, int length);

  ComplexValue response(double[] weights, double omega);

  double noiseGain(double[] weights, int differences);

  double moment(double[] weights, int k);

  ComplexValue[] poles();

  double[] numerator(double[] weights);

  Recursion stateSpace(double[] weights);
}
