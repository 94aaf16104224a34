package org.phasetrack.core;

/**
 * Where an engine looks for a carrier, in its own samples.
 *
 * @param reach the greatest distance from zero, in cycles per sample
 * @param maxRate the steepest sweep, in cycles per sample squared
 * @param colour the sample rate over the width of the noise
 */
record SearchRange(double reach, double maxRate, double colour) {}
