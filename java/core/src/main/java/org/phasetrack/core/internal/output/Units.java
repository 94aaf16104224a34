package org.phasetrack.core.internal.output;

/**
 * How a track, in turns and samples, becomes the user's values.
 *
 * @param center in Hz: the frequency that was taken out of the input
 * @param exponent what the input's angle was multiplied by
 * @param preDifferences the differences that were taken before the filter
 * @param carrierLag how far the input is ahead of the track's carrier, in samples
 */
public record Units(
    double sampleRate, double center, int exponent, int preDifferences, double carrierLag) {}
