package org.phasetrack.core.internal.find;

/**
 * Where an engine looks for a carrier, in its own samples.
 *
 * @param maxFrequency the greatest distance from zero, in cycles per sample
 * @param maxRate the steepest sweep, in cycles per sample squared
 * @param oversampling the sample rate over the width of the noise
 */
public record SearchRange(double maxFrequency, double maxRate, double oversampling) {}
