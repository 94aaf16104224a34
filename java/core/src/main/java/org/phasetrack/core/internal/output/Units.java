package org.phasetrack.core.internal.output;

import org.phasetrack.core.internal.reduce.Guide;

/**
 * How a track, in turns and samples, becomes the user's values. Its sample 0 is the track's first.
 *
 * @param center in Hz: the frequency of the ramp in {@code removed}
 * @param exponent what the input's angle was multiplied by
 * @param preDifferences the differences that were taken before the filter
 * @param removed the phase that was taken out of the input
 * @param correction what to add to the track's phase, so that it is less the ramp of the center
 *     that the user has set. It has a step wherever {@code removed} has one.
 */
public record Units(
    double sampleRate,
    double center,
    int exponent,
    int preDifferences,
    Guide removed,
    Guide correction) {}
