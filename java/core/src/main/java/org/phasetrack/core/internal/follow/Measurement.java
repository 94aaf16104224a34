package org.phasetrack.core.internal.follow;

/**
 * One block's phase, in turns and reduced samples.
 *
 * @param length the samples from one block to the next
 * @param variance of the phase, as if blocks were independent
 * @param typicalVariance what that is when the carrier has its mean power
 * @param onChance the chance that the carrier was on
 * @param density the noise density over the carrier's power
 * @param fading whether the carrier's power has been rising and falling
 */
record Measurement(
    double time,
    double length,
    double phase,
    double variance,
    double typicalVariance,
    double onChance,
    double density,
    boolean fading) {}
